// Every test file gets a store of its own, and the same random cases each run.
import fc from 'fast-check';
import { afterAll } from 'vitest';
import { removeScratch, scratch } from './scratch.ts';

process.env.AIXSIM_HOME = scratch();
delete process.env.AIXSIM_SOCKET;
fc.configureGlobal({ seed: Number(process.env.FUZZ_SEED ?? 1) });
afterAll(removeScratch);
