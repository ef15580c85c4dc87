package dev.loopmonitor.autoconfigure.loop;

import dev.loopmonitor.autoconfigure.internal.SuspendingLifecycle;
import dev.loopmonitor.loop.LoopMonitor;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.context.ConfigurableApplicationContext;

/** Suspends the monitor while the context is stopped, and says so. */
final class MonitorLifecycle extends SuspendingLifecycle {

	private static final Log logger = LogFactory.getLog("dev.loopmonitor");

	MonitorLifecycle(ConfigurableApplicationContext context) {
		super(context);
	}

	@Override
	protected void suspend() {
		for (LoopMonitor monitor : existing(LoopMonitor.class)) {
			logger.info("Not watching for stalls until the context starts.");
			if (!monitor.suspend()) {
				logger.warn(
						"The watchdog is still at work, so it may have a file open although the context has stopped.");
			}
		}
	}

	@Override
	protected void resume() {
		existing(LoopMonitor.class).forEach(LoopMonitor::resume);
	}

}
