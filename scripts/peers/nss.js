// Runs node-solid-server with the options in its one argument, as JSON.
const options = JSON.parse(process.argv[2]);
require('solid-server').createServer(options).listen(options.port);
