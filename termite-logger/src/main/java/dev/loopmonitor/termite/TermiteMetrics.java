package dev.loopmonitor.termite;

import dev.loopmonitor.support.SelfMeters;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;

/**
 * Publishes a logger's drops and errors as {@code loopmonitor.dropped} and
 * {@code loopmonitor.errors}, with the tag {@code what=termite}.
 */
public final class TermiteMetrics implements MeterBinder {

	private final TermiteLogger logger;

	/** Creates a binder for one logger. */
	public TermiteMetrics(TermiteLogger logger) {
		this.logger = logger;
	}

	@Override
	public void bindTo(MeterRegistry registry) {
		SelfMeters.dropped(registry, "termite", this.logger, TermiteLogger::dropped);
		SelfMeters.errors(registry, "termite", this.logger, TermiteLogger::errors);
	}

}
