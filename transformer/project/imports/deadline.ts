const [TICK, TICKS] = [100, 30];

/**
 * Settles with the promise, or after three seconds. A bundler's plugin may load a module while it resolves an
 * import, and so wait for the very transform that is waiting for it. It counts ticks, so time spent building
 * a program does not count.
 */
export function withDeadline(promise: Promise<unknown>): Promise<void> {
  return new Promise((settle) => {
    let ticks = 0;
    const stop = (): void => (clearInterval(timer), settle());
    const timer = setInterval(() => ++ticks === TICKS && stop(), TICK);
    promise.then(stop, stop);
  });
}
