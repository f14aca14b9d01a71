// Loaded into a command under test. Windows cannot send a child Ctrl-C, so a message stands in for the key.
import process from 'node:process';

process.on('message', (signal) => process.emit(signal) || process.exit(130));
process.channel?.unref();
