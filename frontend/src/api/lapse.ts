// The requests that are waiting for their user to sign in again.
import { useSyncExternalStore } from "react";

const listeners = new Set<() => void>();
let waiting: (() => void)[] = [];

function setWaiting(next: typeof waiting) {
  waiting = next;
  for (const listener of listeners) listener();
}

export function waitForSignIn(): Promise<void> {
  return new Promise((resume) => setWaiting([...waiting, resume]));
}

export function resumeRequests() {
  for (const resume of waiting) resume();
  setWaiting([]);
}

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function useWaitingRequests(): number {
  return useSyncExternalStore(subscribe, () => waiting.length);
}
