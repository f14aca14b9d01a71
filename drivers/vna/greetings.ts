/** What the two kinds of NanoVNA say to a bare CR. */
export const GREETINGS = { shell: 'ch> ', registers: '2' };
