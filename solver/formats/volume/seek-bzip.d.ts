declare module 'seek-bzip' {
  const bzip: {
    Stream: new () => object;
    decode(input: object, output: { writeByte(byte: number): void }, multistream: boolean): void;
  };
  export default bzip;
}
