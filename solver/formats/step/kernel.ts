/** OpenCascade in WebAssembly, with replicad on top. It takes a second to load, so only on demand. */
import type * as Replicad from 'replicad';
import type { OpenCascadeInstance } from 'replicad-opencascadejs';

export interface Kernel {
  /** The bare classes of OpenCascade, and its file system in memory (`FS`). */
  openCascade: OpenCascadeInstance;
  replicad: typeof Replicad;
  /** Runs `work`, and turns what the kernel throws, which is no Error, into one. */
  run<Value>(work: () => Value): Value;
}

let loading: Promise<Kernel> | undefined;

function asError(openCascade: OpenCascadeInstance, thrown: unknown): Error {
  if (thrown instanceof Error) return thrown;
  if (!(thrown instanceof WebAssembly.Exception)) return new Error(String(thrown));
  const [kind, message] = openCascade.getExceptionMessage(thrown);
  return new Error(`The geometry kernel failed: ${message || kind}`);
}

async function start(): Promise<Kernel> {
  const [{ default: instantiate }, replicad] = await Promise.all([
    import('replicad-opencascadejs'),
    import('replicad'),
  ]);
  // The kernel reports its every transfer, and standard output belongs to `--json`.
  const openCascade = await instantiate({ print: () => {}, printErr: () => {} });
  replicad.setOC(openCascade);
  return {
    openCascade,
    replicad,
    run(work) {
      try {
        return work();
      } catch (thrown) {
        throw asError(openCascade, thrown);
      }
    },
  };
}

export function loadKernel(): Promise<Kernel> {
  loading ??= start();
  return loading;
}
