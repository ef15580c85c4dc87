package dev.loopmonitor.loop.source;

import java.util.concurrent.Executor;

/**
 * An executor that times its own spans. {@code LoopMonitor.watch} reads its source, and
 * sends it no probe.
 *
 * @since 0.2.0
 */
public interface TimedExecutor extends Executor {

	/** Returns the source to which it writes. Any thread may call it. */
	SpanSource source();

}
