// Splits a stream of JSON into the members of its objects, so that a long recording is never held whole.
// The objects may follow one another, or stand in an array, or in a member named `samples`.
import { MB } from '../../../base/sizes.ts';

const LONGEST_MEMBER = 16 * MB;
const DEEPEST = 64;

export interface MemberSink {
  wants(name: string): boolean;
  /** A member that is an object or an array. Undefined if it was too long to keep. */
  member(name: string, text: string | undefined): void;
  end(isWhole: boolean): void;
}

export class JsonMembers {
  private readonly sink: MemberSink;
  /** The open brackets around the members. */
  private readonly outer: string[] = [];
  /** How deep within a member. */
  private depth = 0;
  private inString = false;
  private previous = '';
  private name = '';
  private text: string | undefined;

  constructor(sink: MemberSink) {
    this.sink = sink;
  }

  read(chunk: string): void {
    let from = 0;
    for (let at = 0; at < chunk.length; at++) {
      const [character, previous] = [chunk[at], this.previous];
      this.previous = previous === '\\' ? '' : character;
      if (this.inString) {
        if (character === '\n') this.abandon();
        else if (character === '"' && previous !== '\\') this.inString = false;
        else if (this.depth === 0 && this.name.length < DEEPEST) this.name += character;
      } else if (character === '"') {
        this.inString = true;
        if (this.depth === 0) this.name = '';
      } else if (character === '{' || character === '[') {
        // With an object to a line, one that begins inside another follows a line that was cut off.
        if (previous === '\n' && character === '{' && chunk[at + 1] === '"' && this.isInObject()) this.abandon();
        if (this.open(character)) from = at;
      } else if (character === '}' || character === ']') {
        if (this.depth === 0) this.close();
        else if (--this.depth === 0 && this.sink.wants(this.name)) {
          this.keep(chunk.slice(from, at + 1));
          this.sink.member(this.name, this.text);
        }
      }
    }
    if (this.depth > 0) this.keep(chunk.slice(from));
  }

  finish(): void {
    this.abandon();
  }

  private isInObject(): boolean {
    return this.outer.at(-1) === '{';
  }

  /** True if a member begins here. */
  private open(bracket: string): boolean {
    if (this.depth === 0 && (!this.isInObject() || this.name === 'samples') && this.outer.length < DEEPEST) {
      this.outer.push(bracket);
      this.name = '';
      return false;
    }
    if (this.depth++ > 0) return false;
    this.text = this.sink.wants(this.name) ? '' : undefined;
    return true;
  }

  private close(): void {
    if (this.outer.pop() === '{') this.sink.end(true);
  }

  private keep(part: string): void {
    this.text = this.text !== undefined && this.text.length < LONGEST_MEMBER ? this.text + part : undefined;
  }

  private abandon(): void {
    [this.depth, this.inString] = [0, false];
    if (!this.isInObject()) return;
    this.outer.pop();
    this.sink.end(false);
  }
}
