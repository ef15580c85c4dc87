package dev.loopmonitor.hastur.bridge;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

import dev.loopmonitor.hastur.Hastur;
import dev.loopmonitor.loop.report.HistogramReport;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import dev.loopmonitor.loop.snapshot.LoopSnapshot;
import dev.loopmonitor.loop.snapshot.MonitorSnapshot;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class IntervalGaugesTests {

	private static final Instant START = Instant.parse("2024-03-05T07:08:09Z");

	private final List<Map<String, Object>> messages = new CopyOnWriteArrayList<>();

	@AutoClose
	private final Hastur hastur = Hastur.builder().deliverWith(this.messages::add).build();

	private final IntervalGauges gauges = new IntervalGauges(this.hastur, snapshot(0, Duration.ofSeconds(100), 0));

	@Test
	void busyRatioAndLagCoverTheWholeIntervalAndNoOther() {
		this.gauges.noteLag(snapshot(10, Duration.ofSeconds(110), 2));
		assertThat(send(snapshot(60, Duration.ofSeconds(115), 0))).containsExactly("lag=2.0", "busy.ratio=0.25");
		assertThat(send(snapshot(120, Duration.ofSeconds(115), 1))).containsExactly("lag=1.0", "busy.ratio=0.0");
	}

	@Test
	void aReplacedLoopStartsFromZero() {
		assertThat(send(snapshot(60, Duration.ofSeconds(6), 0))).contains("busy.ratio=0.1");
	}

	@Test
	void anUnknownBusyRatioIsNotSent() {
		assertThat(send(snapshot(60, null, 1))).containsExactly("lag=1.0");
		assertThat(send(snapshot(30, Duration.ofSeconds(1), 1))).containsExactly("lag=1.0");
	}

	private List<String> send(MonitorSnapshot snapshot) {
		this.messages.clear();
		this.gauges.send(new HistogramReport(START, snapshot.at(), List.of(), List.of()), snapshot);
		assertThat(this.hastur.flush(Duration.ofSeconds(20))).isTrue();
		return this.messages.stream()
			.map((message) -> (message.get("name") + "=" + message.get("value")).replace("loopmonitor.interval.", ""))
			.toList();
	}

	private static MonitorSnapshot snapshot(int second, Duration busy, int lagSeconds) {
		LoopSnapshot loop = new LoopSnapshot("loop-1", null, busy, null, 0, Duration.ofSeconds(lagSeconds),
				Duration.ZERO);
		GroupSnapshot group = new GroupSnapshot("group", GroupSnapshot.Mode.SPANS, null, null, null, List.of(loop),
				null);
		return new MonitorSnapshot(START, START.plusSeconds(second), Duration.ofMillis(50), List.of(group), List.of(),
				List.of(), List.of(), Map.of(), Map.of(), Duration.ZERO);
	}

}
