import { findTypeScript, loadToolchain } from "../../compilers/find.js";
import type { Toolchain } from "../../compilers/toolchain.js";
import { stampOf } from "../cache/stamps.js";

/** The TypeScript that is installed for a folder. It is loaded only when it has work to do. */
export class LazyCompiler {
  private loaded: Toolchain | undefined = undefined;
  /** Identifies this installation and version of the compiler. */
  readonly identity: string;

  constructor(private readonly from: string) {
    const { folder } = findTypeScript(from);
    this.identity = `${folder} ${stampOf(`${folder}/package.json`)}`;
  }

  get toolchain(): Toolchain {
    return (this.loaded ??= loadToolchain(this.from));
  }
}
