package dev.loopmonitor.autoconfigure.termite;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.report.Subscription;
import dev.loopmonitor.termite.TermiteLogger;
import dev.loopmonitor.termite.internal.Companion;
import dev.loopmonitor.termite.internal.Companions;
import dev.loopmonitor.termite.internal.line.Severity;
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

	private @Nullable Companion companion;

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
			Companion stalls = Companions.of(this.logger.withComponent("loopmonitor"),
					LoggerFactory.getLogger(STALL_LOG));
			this.companion = stalls;
			this.subscription = monitor.onStallNotice((notice) -> stalls
				.log(notice.isWarning() ? Severity.WARN : Severity.INFO, notice.message(), notice.fields()));
		}
	}

	@Override
	public void destroy() {
		if (this.subscription != null) {
			this.subscription.close();
		}
		if (this.companion != null) {
			this.companion.close();
		}
	}

}
