import { keyedBy } from "keyed-by";

@keyedBy("id")
export class User {
  constructor(
    public id: any,
    public name = "",
  ) {}
}

@keyedBy("x", "y")
export class Point {
  constructor(
    public x: any,
    public y: any,
  ) {}
}

export const upTo = (length: number) => Array.from({ length }, (_, index) => index);
