package dev.loopmonitor.autoconfigure.termite;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.report.Subscription;
import dev.loopmonitor.termite.Level;
import dev.loopmonitor.termite.Slf4jMirror;
import dev.loopmonitor.termite.TermiteLogger;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;

/**
 * Connects the application's logger to Logback's appenders and to the stall log. This
 * also builds a lazy logger, whose first user could otherwise be an event loop.
 */
final class TermiteLinks implements SmartInitializingSingleton, DisposableBean {

	private static final String STALL_LOG = "dev.loopmonitor.stalls";

	private final @Nullable TermiteLogger logger;

	private final ObjectProvider<LoopMonitor> monitors;

	private @Nullable Slf4jMirror mirror;

	private @Nullable Subscription subscription;

	TermiteLinks(@Nullable TermiteLogger logger, ObjectProvider<LoopMonitor> monitors) {
		this.logger = logger;
		this.monitors = monitors;
	}

	@Override
	public void afterSingletonsInstantiated() {
		if (this.logger == null) {
			return;
		}
		// Stalls that the appenders have held back come first, so that none comes twice.
		this.logger.serveAppenders();
		LoopMonitor monitor = this.monitors.getIfUnique();
		if (monitor != null) {
			Slf4jMirror stalls = this.logger.withComponent("loopmonitor").mirror(LoggerFactory.getLogger(STALL_LOG));
			this.mirror = stalls;
			this.subscription = monitor.onStallNotice((notice) -> stalls
				.log(notice.isWarning() ? Level.WARN : Level.INFO, notice.message(), notice.fields()));
		}
	}

	@Override
	public void destroy() {
		if (this.subscription != null) {
			this.subscription.close();
		}
		if (this.mirror != null) {
			this.mirror.close();
		}
	}

}
