// The archived run that the figures are compared with.

import { byId, element } from "../../plots/dom.js";
import { getJson } from "./feed.js";
import { chosen } from "./view.js";

export class Reference {
  /** @type {Snapshot | undefined} */
  snapshot;
  /** Why the chosen run is not shown, or what to know about it. */
  remark = "";
  /** @type {string[]} */
  #runs = [];
  #listed = "";
  #loaded = "";

  /** Fetches what is not known yet. It never throws: the live data matter more.
   * @param {Snapshot} live */
  async update(live) {
    const wanted = chosen("reference");
    // A run enters the archive with its first events, a moment after their snapshot.
    const moment = [live.origin.instance, live.run, Math.floor(live.time / 10)].join();
    try {
      if (this.#listed !== moment) {
        this.#runs = (await getJson("runs.json")).runs.map(String);
        this.#listed = moment;
      }
      if (this.#loaded !== wanted) {
        [this.snapshot, this.#loaded] = [undefined, ""];
        if (this.#runs.includes(wanted)) {
          this.snapshot = await getJson(`runs/${wanted}/snapshot.json`);
          this.#loaded = wanted;
        }
      }
      const theirs = this.snapshot?.setup.calibration_id;
      if (!theirs) this.remark = wanted && `The reference, run ${wanted}, is not in the archive.`;
      else if (theirs === live.setup.calibration_id) this.remark = "";
      else this.remark = `The reference, run ${wanted}, had another calibration.`;
    } catch (error) {
      const cause = error instanceof Error ? error.message : error;
      this.remark = wanted && `The reference, run ${wanted}, cannot be read: ${cause}`;
    }
    this.#offer(wanted);
  }

  /** @param {string} wanted */
  #offer(wanted) {
    const menu = /** @type {HTMLSelectElement} */ (byId("reference"));
    const values = [...new Set(["", ...this.#runs, wanted])];
    const none = this.#runs.length > 0 ? "none" : "none archived";
    const options = values.map((value) =>
      element("option", { value }, value ? `run ${value}` : none),
    );
    // Replacing them would close a menu that is open.
    if (menu.textContent !== options.map((option) => option.textContent).join(""))
      menu.replaceChildren(...options);
    if (menu.value !== wanted) menu.value = wanted;
  }
}
