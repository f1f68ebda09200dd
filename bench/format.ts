import { median } from "./measure.js";
import type { Ratio } from "./turns.js";

export function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  return [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

export function showRatio({ middle, low, high }: Ratio): string {
  return `${middle.toFixed(2)} (${low.toFixed(2)}–${high.toFixed(2)})`;
}

export function showMedian(samples: readonly number[] | undefined): string {
  return samples ? showCount(median(samples)) : "";
}

export function showCount(count: number): string {
  return Math.round(count).toLocaleString("en");
}
