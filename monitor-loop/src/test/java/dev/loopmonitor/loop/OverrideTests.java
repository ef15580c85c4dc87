package dev.loopmonitor.loop;

import java.time.Duration;

import dev.loopmonitor.loop.snapshot.MonitorSnapshot;
import io.netty.channel.EventLoop;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class OverrideTests {

	private static final Duration PATIENCE = Duration.ofSeconds(60);

	private final ManualLoops loops = new ManualLoops();

	private final LoopMonitor monitor = this.loops.monitor;

	@AfterEach
	void close() {
		this.loops.close();
	}

	private int stallsAfterASpanOf20Millis(EventLoop loop) throws InterruptedException {
		assertThat(this.monitor.catchUp(PATIENCE)).isTrue();
		this.loops.span(loop, Duration.ofMillis(20));
		assertThat(this.monitor.catchUp(PATIENCE)).isTrue();
		return this.monitor.snapshot().stalls().size();
	}

	@Test
	void thresholdChangesOnRunningLoopsAndReturnsByItself() throws InterruptedException {
		EventLoop loop = this.loops.group("shop", 1).next();
		assertThat(stallsAfterASpanOf20Millis(loop)).isZero();
		this.monitor.override(Duration.ofMillis(10), 50, Duration.ofMinutes(1));
		assertThat(stallsAfterASpanOf20Millis(loop)).isOne();
		assertThat(this.monitor.snapshot().profileRate()).isEqualTo(50);
		this.loops.time.spend(Duration.ofMinutes(1));
		assertThat(stallsAfterASpanOf20Millis(loop)).isOne();
		assertThat(this.monitor.snapshot())
			.extracting(MonitorSnapshot::stallThreshold, MonitorSnapshot::profileRate, MonitorSnapshot::overrideUntil)
			.containsExactly(Duration.ofMillis(50), 10, null);
	}

	@ParameterizedTest
	@CsvSource({ "PT0.001S, 10, PT1M, from 5ms", "PT1S, 101, PT1M, 1 to 100", "PT1S, 10, PT2H, up to 1h",
			"PT1S, 10, PT0S, above zero" })
	void valueOutOfRangeIsRefusedAndChangesNothing(Duration threshold, int rate, Duration length, String remedy) {
		assertThatIllegalArgumentException().isThrownBy(() -> this.monitor.override(threshold, rate, length))
			.withMessageContaining(remedy);
		assertThat(this.monitor.snapshot().overrideUntil()).isNull();
	}

}
