package dev.loopmonitor.autoconfigure.termite;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

import dev.loopmonitor.autoconfigure.internal.SuspendingLifecycle;
import dev.loopmonitor.termite.TermiteLogger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * Suspends every Termite bean while the context is stopped. The loggers of Logback's
 * appenders serve the whole process, so they are suspended with its last context.
 */
final class TermiteLifecycle extends SuspendingLifecycle implements DisposableBean {

	private static final Set<TermiteLifecycle> active = ConcurrentHashMap.newKeySet();

	TermiteLifecycle(ConfigurableApplicationContext context) {
		super(context);
	}

	@Override
	protected void suspend() {
		List<TermiteLogger> loggers = new ArrayList<>(existing(TermiteLogger.class));
		active.remove(this);
		if (active.isEmpty()) {
			loggers.addAll(TermiteLogger.ofAppenders());
		}
		for (TermiteLogger logger : loggers) {
			if (!logger.suspend()) {
				LoggerFactory.getLogger("dev.loopmonitor.termite")
					.warn("Termite is still writing, so a file or socket may be open although the context has stopped."
							+ " Look for a sink that is stuck, or raise loopmonitor.termite.queue.close-timeout.");
			}
		}
	}

	@Override
	protected void resume() {
		active.add(this);
		existing(TermiteLogger.class).forEach(TermiteLogger::resume);
		TermiteLogger.ofAppenders().forEach(TermiteLogger::resume);
	}

	/**
	 * A context that fails to start is stopped, and is destroyed without being closed.
	 */
	@Override
	public void destroy() {
		active.remove(this);
		TermiteLogger.ofAppenders().forEach(TermiteLogger::resume);
	}

}
