// Asking the daemon, once a second and for ever.

const patience = { health: 3000, document: 15_000 };

/** @type {(path: string, milliseconds?: number) => Promise<any>} */
export async function getJson(path, milliseconds = patience.document) {
  const answer = await fetch(path, { signal: AbortSignal.timeout(milliseconds) });
  // A stuck daemon's health comes with the status 503.
  if (!answer.ok && path !== "healthz") throw new Error(await answer.text());
  return answer.json();
}

export class Feed {
  /** @type {Snapshot | undefined} */
  snapshot;
  /** @type {Scene["borders"] & {calibration_id: string} | undefined} */
  #borders;
  /** @type {Health["state"] | "lost" | undefined} */
  state;
  /** When the snapshot was made, by this page's clock: the daemon's may be set differently. */
  #made = 0;
  #failures = 0;

  /** In seconds. */
  get snapshotAge() {
    return Math.max(0, Date.now() - this.#made) / 1000;
  }

  get borders() {
    const fits = this.#borders?.calibration_id === this.snapshot?.setup.calibration_id;
    return fits ? this.#borders : undefined;
  }

  /** @param {(fresh: boolean) => void} onTurn Told whether there is a new snapshot. */
  async follow(onTurn) {
    for (;;) {
      const second = new Promise((resolve) => setTimeout(resolve, 1000));
      const before = this.snapshot;
      try {
        await this.#ask();
        this.#failures = 0;
      } catch {
        // One request may fail on a connection that was just being closed.
        if (++this.#failures > 1) this.state = "lost";
      }
      try {
        onTurn(this.snapshot !== before);
      } catch (error) {
        reportError(error);
      }
      await second;
    }
  }

  async #ask() {
    /** @type {Health} */
    const health = await getJson("healthz", patience.health);
    const made = Date.now() - 1000 * health.snapshot_age_seconds;
    const origin = this.snapshot?.origin;
    /** @type {Snapshot} */
    const snapshot =
      this.snapshot && origin?.instance === health.instance && origin.sequence === health.sequence
        ? this.snapshot
        : await getJson("snapshot.json");
    if (this.#borders?.calibration_id !== snapshot.setup.calibration_id)
      this.#borders = await getJson("borders.json");
    this.snapshot = snapshot;
    this.#made = snapshot.origin.sequence === health.sequence ? made : Date.now();
    this.state = health.state;
  }
}
