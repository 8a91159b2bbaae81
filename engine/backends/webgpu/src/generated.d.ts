// The modules that tools/build.ts generates.

/** WebAssembly in base 64, which reaches the browser through any bundler and any server. */
declare module 'generated/*.wasm' {
  const bytes: string;
  export default bytes;
}

declare module 'generated/shaders' {
  /** By the key that shaderKey() gives. Each loads a file of its own. */
  const loaders: Record<string, () => Promise<{ default: import('./shader.js').Shader }>>;
  export default loaders;
}
