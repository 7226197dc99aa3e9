/** A compiled module in base64. The build chooses the release or the debug one. */
declare module '#wasm/*' {
  const base64: string;
  export default base64;
}
