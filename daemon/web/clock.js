// Times are those of the daemon's clock, since the browser's may be wrong.
/* exported daemonClock, formatDuration */

const daemonClock = {
  offset: 0,

  /** @param {number} time Seconds since 1970, as the daemon has just reported them. */
  set(time) {
    this.offset = time - performance.now() / 1000;
  },

  now() {
    return this.offset + performance.now() / 1000;
  },
};

/**
 * Rounds to a time such as 45s, 90m, 36h or 3d.
 * @param {number} seconds
 */
function formatDuration(seconds) {
  const units = [
    { letter: "s", size: 1, limit: 60 },
    { letter: "m", size: 60, limit: 100 },
    { letter: "h", size: 3600, limit: 48 },
  ];
  const { letter, size } = units.find((unit) => Math.round(seconds / unit.size) < unit.limit) ?? { letter: "d", size: 86400 };

  return `${Math.max(0, Math.round(seconds / size))}${letter}`;
}
