package dev.loopmonitor.benchmarks.footprint;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.autoconfigure.dashboard.SpanHistory;
import dev.loopmonitor.autoconfigure.loop.LoopMonitorBuilderCustomizer;
import dev.loopmonitor.benchmarks.harness.Console;
import dev.loopmonitor.benchmarks.harness.Heap;
import dev.loopmonitor.benchmarks.service.Service;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.LoopMonitorBuilder;
import dev.loopmonitor.loop.netty.MonitoredLoops;
import dev.loopmonitor.loop.report.ManualTime;
import dev.loopmonitor.loop.snapshot.MonitorSnapshot;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import org.jspecify.annotations.Nullable;
import reactor.netty.http.HttpResources;

import org.springframework.context.ConfigurableApplicationContext;

/** The service, with the monitor or without, and work that fills the monitor's tables. */
final class FilledService implements LoopMonitorBuilderCustomizer {

	static final String CULPRITS = "culprits";

	private static final int GROUPS = 40;

	/** Ends intervals on request, so that the dashboard's history fills at once. */
	private static final ManualTime TIMER = new ManualTime(Instant.EPOCH);

	@Override
	public void customize(LoopMonitorBuilder builder) {
		builder.timer(TIMER);
	}

	public static void main(String[] args) throws Exception {
		ConfigurableApplicationContext context = Service.start(FilledService.class);
		LoopMonitor monitor = context.getBeanProvider(LoopMonitor.class).getIfAvailable();
		int count = Integer.getInteger(CULPRITS);
		Culprits culprits = new Culprits(count);
		Console.serve(Service.port(context), Map.of("heap", Heap::liveBytes, "fill", () -> {
			EventLoopGroup loops = HttpResources.get().onServer(true);
			for (int i = 0; i < count; i++) {
				culprits.stall(i, loops.next());
			}
			for (int i = 0; i < GROUPS; i++) {
				comeAndGo(monitor, "group-" + i);
			}
			return (monitor != null) ? fullness(monitor, context.getBean(SpanHistory.class))
					: new Fullness(0, 0, 0, 0, 0, false);
		}));
	}

	private static void comeAndGo(@Nullable LoopMonitor monitor, String name) throws InterruptedException {
		EventLoopGroup group = (monitor != null) ? MonitoredLoops.group(monitor, name, 16, NioIoHandler.newFactory())
				: new MultiThreadIoEventLoopGroup(16, NioIoHandler.newFactory());
		group.shutdownGracefully(0, 0, TimeUnit.SECONDS).await();
	}

	private static Fullness fullness(LoopMonitor monitor, SpanHistory history) throws InterruptedException {
		monitor.catchUp(Duration.ofSeconds(30));
		TIMER.advance(history.options().interval().multipliedBy(history.capacity() + 10));
		int points = history.read(null).points().size();
		MonitorSnapshot snapshot = monitor.snapshot();
		int hotspots = Objects.requireNonNull(snapshot.profile()).hotspots().size();
		return new Fullness(snapshot.stalls().size(), snapshot.culprits().size(), snapshot.groups().size(), points,
				hotspots,
				hotspots > 0 && points == history.capacity() && snapshot.dropped().getOrDefault("culprits", 0L) > 0
						&& snapshot.dropped().getOrDefault("groups", 0L) > 0);
	}

	/** What the tables hold, and whether they have overflowed. */
	record Fullness(int stalls, int culprits, int groups, int points, int hotspots, boolean full) {
	}

}
