// Subscripts and superscripts, written as in "N_{part}". Every piece stays a text node.

/** @param {string} text */
const piecesOf = (text) =>
  text
    .split(/([_^]\{[^{}]+\})/)
    .map((piece, i) =>
      i % 2 === 0
        ? { text: piece, level: 0 }
        : { text: piece.slice(2, -1), level: piece[0] === "_" ? -1 : 1 },
    )
    .filter((piece) => piece.text);

/** For a page.
 * @param {string} text */
export function typeset(text) {
  const all = document.createDocumentFragment();
  for (const piece of piecesOf(text)) {
    const tag = piece.level < 0 ? "sub" : "sup";
    const holder = piece.level === 0 ? all : all.appendChild(document.createElement(tag));
    holder.append(piece.text);
  }
  return all;
}

/** @type {(tag: string, attributes: Record<string, string | number>, parent?: Element) => SVGGraphicsElement} */
export function svgElement(tag, attributes, parent) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  parent?.append(made);
  return /** @type {SVGGraphicsElement} */ (made);
}

const ruler = document.createElement("canvas").getContext("2d");
const family = "Arial, sans-serif";

/** @type {(text: string, size: number, weight?: string) => number} */
export function widthOf(text, size, weight = "normal") {
  if (!ruler) return 0;
  ruler.font = `${weight} ${size}px ${family}`;
  return piecesOf(text).reduce(
    (sum, piece) => sum + ruler.measureText(piece.text).width * (piece.level ? 0.75 : 1),
    0,
  );
}

/**
 * For a drawing. It is set smaller if it would be wider than `room`.
 * @param {Element} parent
 * @param {string} text
 * @param {{size: number, room?: number, weight?: string}} font
 * @param {Record<string, string | number>} attributes
 */
export function svgText(parent, text, { size, room = Infinity, weight = "normal" }, attributes) {
  const fitted = size * Math.min(1, room / widthOf(text, size, weight));
  const font = { "font-family": family, "font-size": fitted.toFixed(1), "font-weight": weight };
  const made = svgElement("text", { ...font, ...attributes }, parent);
  // By dy, since not all programs that read SVG know baseline-shift.
  let raised = 0;
  for (const { text: piece, level } of piecesOf(text)) {
    const dy = ((raised - level) * 0.3 * fitted).toFixed(1);
    const small = { dy, "font-size": (0.75 * fitted).toFixed(1) };
    if (level === 0 && raised === 0) made.append(piece);
    else svgElement("tspan", level ? small : { dy }, made).append(piece);
    raised = level;
  }
  return made;
}
