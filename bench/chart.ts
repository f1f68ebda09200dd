import type { Ratio } from "./turns.js";

export interface Bar {
  readonly label: string;
  readonly ratio: Ratio;
}

const [LEFT, WIDTH, TOP, ROW] = [430, 440, 56, 24];
const TICKS = [0.25, 0.5, 1, 2, 4, 8, 16];

/** An SVG of bars that start at 1 on a logarithmic axis, so that twice as slow looks as long as twice as fast. */
export function drawChart(title: string, bars: readonly Bar[]): string {
  const x = (ratio: number): number =>
    Math.round(LEFT + (WIDTH * (Math.log2(Math.min(Math.max(ratio, 0.25), 16)) + 2)) / 6);
  const bottom = TOP + bars.length * ROW;
  const line = (x1: number, y1: number, x2: number, y2: number, colour: string): string =>
    `<line x1="${x1}" y1="${y1}" x2="${x2}" y2="${y2}" stroke="${colour}"/>`;
  const text = (at: number, y: number, anchor: string, words: string): string =>
    `<text x="${at}" y="${y}" text-anchor="${anchor}">${words}</text>`;

  const axis = TICKS.flatMap((tick) => [
    line(x(tick), TOP, x(tick), bottom, tick === 1 ? "#333" : "#ddd"),
    text(x(tick), bottom + 16, "middle", `${tick}×`),
  ]);
  const rows = bars.flatMap(({ label, ratio: { middle, low, high } }, index) => {
    const y = TOP + index * ROW + ROW / 2;
    const [from, to] = [x(Math.min(middle, 1)), x(Math.max(middle, 1))];
    return [
      text(LEFT - 10, y + 4, "end", label.replaceAll("`", "")),
      `<rect x="${from}" y="${y - 8}" width="${to - from}" height="16" fill="${middle < 1 ? "#e69f00" : "#56b4e9"}"/>`,
      line(x(low), y, x(high), y, "#333"),
      text(LEFT + WIDTH + 44, y + 4, "end", middle.toFixed(2)),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${LEFT + WIDTH + 60}" height="${bottom + 28}" font-family="sans-serif" font-size="12">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    `<text x="12" y="22" font-size="15" font-weight="bold">${title}</text>`,
    text(12, 41, "start", "Right of 1×, keyed-by is faster. A line spans the middle half of the rounds."),
    ...axis,
    ...rows,
    "</svg>\n",
  ].join("\n");
}
