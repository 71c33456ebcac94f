/** A kernel from its .json file. The Workers types forbid this constructor, and this file is for everywhere else. */
export function compileKernel({ base64 }: { readonly base64: string }): WebAssembly.Module {
  return Reflect.construct(WebAssembly.Module, [Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))]);
}
