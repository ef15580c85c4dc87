package dev.loopmonitor.loop.internal.jvm;

import java.io.IOException;
import java.lang.management.ClassLoadingMXBean;
import java.lang.management.ThreadMXBean;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;

import dev.loopmonitor.loop.Latches;
import dev.loopmonitor.loop.internal.dispatch.Fault;
import dev.loopmonitor.loop.internal.dispatch.SelfHealth;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

class JvmDiagnosticsTests {

	private final SelfHealth health = new SelfHealth((message, failure) -> {
	});

	private final CountDownLatch release = new CountDownLatch(1);

	@AfterEach
	void release() {
		this.release.countDown();
	}

	@Test
	void missingBeansAndProcGiveUnknownsAndOneError(@TempDir Path empty) {
		JvmDiagnostics diagnostics = new JvmDiagnostics(this.health, () -> {
			throw new NoClassDefFoundError("java/lang/management/ManagementFactory");
		}, empty);
		assertUnknownButWaitingStillShows(diagnostics);
		assertThat(this.health.count(Fault.EVIDENCE)).isOne();
	}

	@Test
	void throwingBeansAndGarbledProcGiveUnknowns(@TempDir Path root) throws IOException {
		Files.writeString(Files.createDirectories(root.resolve("proc/thread-self")).resolve("schedstat"), "x y z");
		Object broken = Proxy.newProxyInstance(getClass().getClassLoader(),
				new Class<?>[] { ThreadMXBean.class, ClassLoadingMXBean.class }, (proxy, method, args) -> {
					throw new UnsupportedOperationException("planted");
				});
		assertUnknownButWaitingStillShows(new JvmDiagnostics(this.health,
				() -> new ManagementBeans((ThreadMXBean) broken, (ClassLoadingMXBean) broken, List.of()), root));
		assertThat(this.health.count(Fault.EVIDENCE)).isPositive();
	}

	private void assertUnknownButWaitingStillShows(JvmDiagnostics diagnostics) {
		Thread waiter = new Thread(() -> Latches.await(this.release));
		waiter.start();
		diagnostics.introduce(List.of(waiter));
		assertThat(List.of(diagnostics.cpuNanos(waiter), diagnostics.loadedClasses(), diagnostics.ownRunQueueNanos()))
			.containsOnly(-1L);
		assertThat(diagnostics.status(Thread.currentThread())).isEqualTo(ThreadStatus.UNKNOWN);
		assertThat(diagnostics.isDeadlocked(waiter)).isFalse();
		await().until(() -> diagnostics.status(waiter).activity() == Activity.WAITING);
	}

	@Test
	@EnabledOnOs(OS.LINUX)
	void findsARunningThreadInProcFromOutside() {
		assumeTrue(Files.exists(Path.of("/proc/thread-self/schedstat")));
		JvmDiagnostics diagnostics = new JvmDiagnostics(this.health);
		Thread spinner = new Thread(() -> {
			while (this.release.getCount() > 0) {
				Thread.onSpinWait();
			}
		}, "a) S (b");
		spinner.start();
		await().until(() -> diagnostics.cpuNanos(spinner) > 1_000_000);
		diagnostics.introduce(List.of(spinner));
		await().until(() -> diagnostics.status(spinner).activity() == Activity.RUNNABLE);
	}

}
