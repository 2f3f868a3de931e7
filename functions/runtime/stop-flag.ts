// Chromium lets a busy worker run on for two seconds after `terminate()`. Such a worker hears no message, and Excel's
// pages share no memory with it. But it can ask, there and then, whether a blob's address has been revoked.
import { atCheckpoints } from "../../src/budget";

/** A look takes about a millisecond. */
const LOOK_EVERY_MS = 60;

export function newStopFlag(): { url: string; set(): void } {
  const url = URL.createObjectURL(new Blob());
  return { url, set: () => URL.revokeObjectURL(url) };
}

function isClear(url: string): boolean {
  try {
    const request = new XMLHttpRequest();
    request.open("GET", url, false);
    request.send();
    return request.status === 200;
  } catch {
    return false;
  }
}

/** Makes this worker end at a checkpoint once its stop flag is set, unless the site's security policy forbids blobs. */
export function watchStopFlag(url: string): void {
  if (!isClear(url)) return;
  let looked = 0;
  const restart = (): void => void (looked = performance.now());
  addEventListener("message", restart);
  atCheckpoints(() => {
    if (performance.now() - looked < LOOK_EVERY_MS) return;
    if (isClear(url)) return restart();
    self.close();
    throw new Error("The worker was told to stop.");
  });
}
