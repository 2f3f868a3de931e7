// A formula that Excel calculates before its function is associated stays #NAME?. So the page's first script does only
// that, however large the engine grows, and calls wait for the engine to load.
import { isInvocation } from "./arguments";
import { CANCELLED, valueError } from "./excel-errors";
import type { invoke as Invoke } from "./invoke";

/** The build puts these in. */
declare const FUNCTION_IDS: readonly string[];

const NOT_LOADED = "XG could not be loaded. Check the connection to its server, then calculate again.";

/** Excel restarts an add-in that holds its thread for five seconds, as many waiting calls together could. */
const TURN_MS = 500;

let invoke: typeof Invoke | undefined;
let loading = false;
const waiting: ((loaded?: typeof Invoke) => void)[] = [];

/** Answers the waiting calls. If the engine could not be fetched, the next call tries again. */
async function loadEngine(): Promise<void> {
  if (loading) return;
  loading = true;
  const engine = await import(/* webpackChunkName: "engine" */ "./invoke").catch(() => undefined);
  let turnBegan = performance.now();
  for (const answer of waiting) {
    answer(engine?.invoke);
    if (performance.now() - turnBegan < TURN_MS) continue;
    await new Promise((resolve) => setTimeout(resolve));
    turnBegan = performance.now();
  }
  [invoke, loading, waiting.length] = [engine?.invoke, false, 0];
}

function invokeOnceLoaded(id: string, args: unknown[]): Promise<unknown> {
  const invocation = args.find(isInvocation);
  let cancelled = false;
  if (invocation) invocation.onCanceled = () => (cancelled = true);
  return new Promise((resolve, reject) => {
    waiting.push((loaded) => {
      try {
        if (!loaded || cancelled) throw valueError(cancelled ? CANCELLED : NOT_LOADED);
        resolve(loaded(id, args));
      } catch (error) {
        reject(error);
      }
    });
    void loadEngine();
  });
}

/** Tells Excel which code each id in functions.json stands for. */
export function associateFunctions(): void {
  for (const id of FUNCTION_IDS)
    CustomFunctions.associate(id, (...args: unknown[]) => (invoke ?? invokeOnceLoaded)(id, args));
  void loadEngine();
}
