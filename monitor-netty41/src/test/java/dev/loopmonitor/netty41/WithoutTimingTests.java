package dev.loopmonitor.netty41;

import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.netty.GlobalLoops;
import dev.loopmonitor.loop.netty.MonitoredLoopResources;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import org.junit.jupiter.api.Test;
import reactor.netty.resources.LoopResources;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

/** Where Netty 4.1 cannot be timed, its loops still run, and the reason is told. */
class WithoutTimingTests {

	@Test
	void withoutThisModuleTheLoopsAreProbed() throws Exception {
		List<URL> others = new ArrayList<>();
		for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
			// A second class loader must not load the native library again.
			if (!Path.of(entry).endsWith("monitor-netty41/target/classes") && !entry.contains("epoll")) {
				others.add(Path.of(entry).toUri().toURL());
			}
		}
		try (URLClassLoader loader = new URLClassLoader(others.toArray(URL[]::new),
				ClassLoader.getPlatformClassLoader())) {
			loader.loadClass(Application.class.getName())
				.asSubclass(Runnable.class)
				.getConstructor()
				.newInstance()
				.run();
		}
	}

	@Test
	void aMissingFieldIsNamed() {
		assertThatIllegalStateException()
			.isThrownBy(() -> new PrivateField("io.netty.channel.nio.NioEventLoop", "renamed"))
			.withMessageContaining("NioEventLoop.renamed is out of reach");
	}

	public static final class Application implements Runnable {

		@Override
		public void run() {
			try (LoopMonitor monitor = LoopMonitor.builder().build(); GlobalLoops claim = GlobalLoops.claim()) {
				assertThat(claim.problem()).contains("needs dev.loopmonitor:monitor-netty41");
				LoopResources loops = MonitoredLoopResources.create(monitor, "own", 1, true);
				assertThat(loops.onServer(true).submit(() -> 1).syncUninterruptibly().getNow()).isOne();
				assertThat(monitor.snapshot().groups()).map(GroupSnapshot::mode)
					.containsExactly(GroupSnapshot.Mode.PROBE);
				loops.disposeLater(Duration.ZERO, Duration.ofSeconds(30)).block();
			}
		}

	}

}
