import { createRequire } from 'node:module';

const resolve = createRequire(import.meta.url).resolve;

/** We bring our own: on a machine with no fonts, all text would vanish with no error. */
export const FONT_FILES = {
  regular: resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf'),
  bold: resolve('dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf'),
};
