// Compiles the kernels into a module of the source, so that they load with no file to read.
import fs from 'node:fs';
import process from 'node:process';
import asc from 'assemblyscript/asc';

const TARGET = 'src/network/kernels-binary.ts';
const { error, stderr } = await asc.main(
  'kernels/index.ts -o kernels.wasm -O3 --runtime stub --enable simd --noAssert'.split(' '),
  {
    writeFile: (_, bytes) =>
      fs.writeFileSync(
        TARGET,
        `// Written by build/kernels.js.\nexport const BINARY: readonly number[] = [${bytes.join()}];\n`,
      ),
  },
);
if (error) {
  console.error(stderr.toString());
  process.exit(1);
}
