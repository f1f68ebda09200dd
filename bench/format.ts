import { median } from "./measure.js";
import type { Ratio, Samples } from "./runner.js";

export function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  return [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

export function showRatio({ middle, least, most }: Ratio): string {
  return `${middle.toFixed(2)} (${least.toFixed(2)}–${most.toFixed(2)})`;
}

export function showMedian(samples: Samples | undefined): string {
  return samples ? showCount(median(samples)) : "";
}

export function showCount(count: number): string {
  return Math.round(count).toLocaleString("en");
}
