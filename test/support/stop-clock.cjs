// The CLI prints progress by this clock.
process.uptime = () => 0;
