package story

// Exporter is a browser whose DevTools can be asked for a HAR.
type Exporter interface {
	// HAR gives the requests since DevTools opened, as "Export HAR (with sensitive data)" does, less their bodies.
	HAR() (string, error)
}

// preserveLog ticks the Network panel's box, without which each navigation drops the requests before it.
const preserveLog = `import("./core/common/common.js").then(({ Settings }) => Settings.Settings.instance().moduleSetting("network-log.preserve-log").set(true))`

const exportHAR = `(async () => {
	const [{ Log }, { NetworkLog }] = await Promise.all([import("./models/har/har.js"), import("./models/logs/logs.js")]);
	return JSON.stringify({ log: await Log.Log.build(NetworkLog.NetworkLog.instance().requests(), { sanitize: false }) });
})()`

func (b *chromiumBrowser) HAR() (har string, err error) {
	err = b.devTools.Eval(exportHAR, &har)
	return har, err
}
