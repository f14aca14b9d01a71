/** What asks a command to stop. SIGBREAK is Ctrl-Break on Windows, where SIGHUP is a console that is closed. */
export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'];
