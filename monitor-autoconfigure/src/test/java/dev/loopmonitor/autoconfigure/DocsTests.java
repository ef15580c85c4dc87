package dev.loopmonitor.autoconfigure;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

import dev.loopmonitor.autoconfigure.internal.PropertyKeys;
import dev.loopmonitor.autoconfigure.loop.LoopMonitorProperties;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.metrics.LoopMetrics;
import dev.loopmonitor.loop.netty.MonitoredLoops;
import dev.loopmonitor.loop.stall.Cause;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** Holds the manual's tables against the code. */
class DocsTests {

	private static String page(String name) throws IOException {
		return Files.readString(Path.of("..", "docs", "reference", name));
	}

	private static List<String> firstColumn(String page) {
		return page.lines()
			.filter((line) -> line.startsWith("| `"))
			.map((line) -> line.substring(3, line.indexOf('`', 3)))
			.toList();
	}

	@Test
	void everyPropertyOfTheMonitorIsListedAndNoOther() throws IOException {
		assertThat(firstColumn(page("configuration.md")))
			.containsExactlyInAnyOrderElementsOf(keys("", LoopMonitorProperties.class));
	}

	private static List<String> keys(String prefix, Class<?> type) {
		List<String> keys = new ArrayList<>();
		PropertyKeys.of(type)
			.forEach((key, value) -> keys.addAll((value.toClass().getEnclosingClass() == type)
					? keys(prefix + key + ".", value.toClass()) : List.of(prefix + key)));
		return keys;
	}

	@Test
	void everyMeterAndCauseIsListed() throws IOException {
		SimpleMeterRegistry registry = new SimpleMeterRegistry();
		try (LoopMonitor monitor = LoopMonitor.builder().build()) {
			EventLoopGroup group = MonitoredLoops.group(monitor, "shop", 1, NioIoHandler.newFactory());
			new LoopMetrics(monitor).bindTo(registry);
			group.shutdownGracefully(0, 5, TimeUnit.SECONDS).syncUninterruptibly();
		}
		assertThat(page("meters.md")).contains(registry.getMeters()
			.stream()
			.flatMap((meter) -> Stream.of(meter.getId().getName(), meter.getId().getTag("what")))
			.filter(Objects::nonNull)
			.map((name) -> "`" + name + "`")
			.toList());
		assertThat(firstColumn(page("stalls.md")))
			.containsExactlyElementsOf(Stream.of(Cause.values()).map(Cause::label).toList());
	}

}
