/** `npm start` opens the file that it is given, and otherwise a bundled example. */
const args = process.argv.slice(2);
const onlyPort = args.every((arg) => /^(--port(=.*)?|\d+)$/.test(arg));
if (onlyPort) process.argv.push('--example');

// npm moves to the project's folder; the user's paths start from where they typed the command.
process.chdir(process.env.INIT_CWD ?? '.');
await import('../bin/nfold.js');
