import * as path from "node:path";

/** The repository. The tests run from `out/`. */
export const root = path.resolve(__dirname, "../../..");

/** The command under test. */
export const pxd = process.env.PXD ?? path.join(root, "build/bin/pxd");
