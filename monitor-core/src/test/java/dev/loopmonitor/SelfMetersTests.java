package dev.loopmonitor;

import java.util.List;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.metrics.LoopMetrics;
import dev.loopmonitor.support.SelfMeters;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** Prometheus refuses series of one name that differ in description or tag keys. */
class SelfMetersTests {

	@Test
	void loopTimingDescribesTheSharedCountersAsHasturAndTermiteDo() {
		SimpleMeterRegistry loop = new SimpleMeterRegistry();
		SimpleMeterRegistry others = new SimpleMeterRegistry();
		SelfMeters.dropped(others, "test", this, (source) -> 0);
		SelfMeters.errors(others, "test", this, (source) -> 0);
		try (LoopMonitor monitor = LoopMonitor.builder().build()) {
			new LoopMetrics(monitor).bindTo(loop);
			assertThat(others.getMeters()).hasSize(2)
				.allSatisfy(
						(other) -> assertThat(loop.get(other.getId().getName()).meters()).map(SelfMetersTests::shape)
							.containsOnly(shape(other)));
		}
	}

	private static String shape(Meter meter) {
		Meter.Id id = meter.getId();
		List<String> keys = id.getTags().stream().map(Tag::getKey).toList();
		return id.getType() + " " + id.getDescription() + " " + id.getBaseUnit() + " " + keys;
	}

}
