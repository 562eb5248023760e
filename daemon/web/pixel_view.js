// Shows a panel's own pixels on a canvas.
/* exported PixelView */

/** A picture that is this far behind the daemon's no longer counts as live. */
const MAX_PIXEL_LAG_MS = 3000;

/** The least time from one request for pixels to the next, and the same after a failure. */
const PIXEL_PERIOD_MS = 40;
const PIXEL_RETRY_MS = 1000;

/** A large picture may take long on a slow link. */
const PIXEL_TIMEOUT_MS = 60000;

/** Fetches a screenshot after each snapshot, one at a time, so that a slow link skips pictures. */
class PixelView {
  isFetching = false;

  /** When the oldest snapshot came that no request has been made for, by performance.now(). */
  unaskedSince = Infinity;

  /** When the oldest came whose pixels are not on the canvas. It is -Infinity while they are unknown. */
  behindSince = -Infinity;

  /** It counts the calls of distrust(), so that the answer to an earlier request is not taken for current. */
  breaks = 0;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Snapshot} snapshot
   * @param {() => void} onSettled Called after each attempt to fetch the pixels.
   */
  constructor(canvas, snapshot, onSettled) {
    const { width, height } = snapshot.pixels ?? canvas;

    this.canvas = canvas;
    this.snapshot = snapshot;
    this.onSettled = onSettled;
    canvas.width = width;
    canvas.height = height;
    canvas.style.width = `${width * Math.max(1, Math.floor(480 / Math.max(width, height)))}px`;
    canvas.style.aspectRatio = `${width} / ${height}`;
    this.show(snapshot);
  }

  /** @param {Snapshot} snapshot */
  fits({ pixels }) {
    return pixels?.width === this.canvas.width && pixels.height === this.canvas.height;
  }

  get isCurrent() {
    return performance.now() - this.behindSince < MAX_PIXEL_LAG_MS;
  }

  /** For when snapshots may have been missed. */
  distrust() {
    this.behindSince = -Infinity;
    this.breaks++;
  }

  /** @param {Snapshot} snapshot */
  show(snapshot) {
    this.snapshot = snapshot;
    this.unaskedSince = Math.min(this.unaskedSince, performance.now());
    this.behindSince = Math.min(this.behindSince, this.unaskedSince);
    if (!this.isFetching) this.catchUp();
  }

  async catchUp() {
    this.isFetching = true;
    while (this.unaskedSince < Infinity && this.canvas.isConnected && !document.hidden) {
      const { breaks } = this;
      const pause = new Promise((resolve) => setTimeout(resolve, PIXEL_PERIOD_MS));

      this.unaskedSince = Infinity;
      const isDrawn = await this.fetchAndDraw().catch(() => false);

      if (isDrawn && breaks === this.breaks) this.behindSince = this.unaskedSince;
      else this.behindSince = this.unaskedSince = -Infinity;
      this.onSettled();
      await (isDrawn ? pause : new Promise((resolve) => setTimeout(resolve, PIXEL_RETRY_MS)));
    }
    this.isFetching = false;
  }

  /** An image's URL could not carry the token, so this fetches the file itself. */
  async fetchAndDraw() {
    const query = new URLSearchParams({ display: this.snapshot.display });
    const response = await api.fetch(`screenshot.png?${query}`, { signal: AbortSignal.timeout(PIXEL_TIMEOUT_MS) });

    if (!response.ok) return false;
    const bitmap = await createImageBitmap(await response.blob());

    this.canvas.getContext("2d")?.drawImage(bitmap, 0, 0);
    bitmap.close();
    return true;
  }
}
