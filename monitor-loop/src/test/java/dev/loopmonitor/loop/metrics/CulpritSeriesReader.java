package dev.loopmonitor.loop.metrics;

import java.lang.reflect.Proxy;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.internal.publish.CulpritTotals;
import dev.loopmonitor.loop.reader.MonitorReader;
import dev.loopmonitor.loop.stall.Cause;

/** Makes a monitor's reader show made-up culprits. */
final class CulpritSeriesReader {

	private CulpritSeriesReader() {
	}

	static MonitorReader of(LoopMonitor monitor, CulpritTotals totals) {
		return (MonitorReader) Proxy.newProxyInstance(MonitorReader.class.getClassLoader(),
				new Class<?>[] { MonitorReader.class }, (proxy, method, arguments) -> switch (method.getName()) {
					case "culprits" -> totals.named();
					case "otherCulpritsNanos" -> totals.other((Cause) arguments[0]).get();
					default -> method.invoke(monitor.reader(), arguments);
				});
	}

}
