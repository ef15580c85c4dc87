package dev.loopmonitor.hastur;

import org.jspecify.annotations.Nullable;

/**
 * One timing, which starts when this is made.
 */
final class Stopwatch {

	private final HasturScope scope;

	private final @Nullable String name;

	private final long startMicros;

	private final long startNanos = System.nanoTime();

	Stopwatch(HasturScope scope, @Nullable String name, long startMicros) {
		this.scope = scope;
		this.name = name;
		this.startMicros = startMicros;
	}

	void stop() {
		this.scope.post(Kind.GAUGE, this.name, (System.nanoTime() - this.startNanos) / 1e9, this.startMicros);
	}

}
