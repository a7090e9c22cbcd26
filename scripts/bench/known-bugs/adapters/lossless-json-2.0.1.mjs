import * as lib from "lossless-json-2.0.1";
import values from "./values.cjs";
export const parse = (text) =>
  values.mapValues(lib.parse(text), (v) =>
    values.isExactly(v, lib.LosslessNumber.prototype) ? Number(v.toString()) : v,
  );
