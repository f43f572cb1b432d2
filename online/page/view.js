// The reader's choices. They live in the address, after the #, so a link restores them.

const choices = () => new URLSearchParams(location.hash.slice(1));

/** @param {string} name */
export const chosen = (name) => choices().get(name) ?? "";

/** @param {Record<string, string>} changes An empty value is the default, and is left out. */
export function choose(changes) {
  const all = choices();
  for (const [name, value] of Object.entries(changes)) {
    if (value) all.set(name, value);
    else all.delete(name);
  }
  history.replaceState(null, "", `#${all.toString().replaceAll("%2C", ",")}`);
}

/** @type {(id: string) => FigureView} */
export function viewOf(id) {
  const range = (/** @type {string} */ axis) => {
    const ends = chosen(`${id}.${axis}`).split(",").map(parseFloat);
    const usable = ends.length === 2 && ends.every((end) => Math.abs(end) < 1e12);
    return usable && ends[1] - ends[0] > 1e-10 * Math.max(1, Math.abs(ends[1])) ? ends : undefined;
  };
  const log = chosen(`${id}.log`);
  const large = chosen(`${id}.large`) === "1";
  return { log: log ? log === "1" : undefined, x: range("x"), y: range("y"), large };
}

/** @type {(id: string, view: FigureView) => void} */
export function keepView(id, { log, x, y, large }) {
  /** To a thousandth of its width, which keeps links short.
   * @param {number[] | undefined} range */
  const text = (range) => {
    if (!range) return "";
    const decimals = Math.min(20, Math.max(0, 3 - Math.floor(Math.log10(range[1] - range[0]))));
    // The lower end of a logarithmic range may be far smaller than that.
    return range
      .map((end) => Number(end.toFixed(decimals)) || Number(end.toPrecision(3)))
      .join(",");
  };
  choose({
    [`${id}.log`]: log === undefined ? "" : String(Number(log)),
    [`${id}.x`]: text(x),
    [`${id}.y`]: text(y),
    [`${id}.large`]: large ? "1" : "",
  });
}
