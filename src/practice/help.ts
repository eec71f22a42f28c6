// What a learner has been told about one incident. It outlasts a new start, or the solution would earn "unaided".
export interface Help {
  /** By sim why or sim tune. */
  consulted: boolean;
  hinted: boolean;
  /** By the solution, or by the debrief of a pass. */
  causeShown: boolean;
  /** Whether the first answer was right. */
  diagnosed?: boolean;
}

export const noHelp = (): Help => ({ consulted: false, hinted: false, causeShown: false });
export const isUnaided = ({ consulted, hinted, causeShown }: Help): boolean => !consulted && !hinted && !causeShown;
