package dev.loopmonitor.autoconfigure.aot;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

import dev.loopmonitor.autoconfigure.dashboard.DashboardAutoConfiguration;
import io.netty.util.concurrent.SingleThreadEventExecutor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.aot.hint.TypeReference;
import org.springframework.beans.factory.aot.AotServices;
import org.springframework.boot.test.context.FilteredClassLoader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.aot.hint.predicate.RuntimeHintsPredicates.reflection;
import static org.springframework.aot.hint.predicate.RuntimeHintsPredicates.resource;

/** The predicates load each member, so a name that a library has changed fails here. */
class LoopMonitorRuntimeHintsTests {

	private static final RuntimeHints HINTS = hintsFor(LoopMonitorRuntimeHintsTests.class.getClassLoader());

	private static RuntimeHints hintsFor(ClassLoader classLoader) {
		RuntimeHints hints = new RuntimeHints();
		AotServices.factories()
			.load(RuntimeHintsRegistrar.class)
			.stream()
			.filter(LoopMonitorRuntimeHints.class::isInstance)
			.forEach((registrar) -> registrar.registerHints(hints, classLoader));
		return hints;
	}

	@Test
	void coverEveryFileOfTheDashboard() throws IOException, URISyntaxException {
		Path root = Path
			.of(DashboardAutoConfiguration.class.getProtectionDomain().getCodeSource().getLocation().toURI());
		try (Stream<Path> files = Files.walk(root.resolve("dev/loopmonitor/autoconfigure/dashboard"))) {
			List<String> names = files.filter(Files::isRegularFile)
				.map((file) -> root.relativize(file).toString().replace('\\', '/'))
				.filter((name) -> !name.endsWith(".class"))
				.toList();
			assertThat(names).anyMatch((name) -> name.endsWith("uplot/LICENSE"))
				.allMatch((name) -> resource().forResource(name).test(HINTS));
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "dev/loopmonitor/hastur/version.txt", "termite/packaged.ecology" })
	void coverResources(String name) {
		assertThat(getClass().getClassLoader().getResource(name)).isNotNull();
		assertThat(resource().forResource(name)).accepts(HINTS);
	}

	@ParameterizedTest
	@CsvSource({ "dev.loopmonitor.loop.internal.recording.SpanRecorder, spanStart",
			"dev.loopmonitor.loop.internal.recording.SpanRecorder, runStart",
			"dev.loopmonitor.loop.internal.recording.SpanRecorder, busy",
			"reactor.core.scheduler.Schedulers, DECORATORS", "reactor.core.scheduler.Schedulers, CACHED_PARALLEL",
			"reactor.core.scheduler.Schedulers, CACHED_SINGLE",
			"reactor.core.scheduler.Schedulers, CACHED_BOUNDED_ELASTIC",
			"reactor.core.scheduler.ParallelScheduler, state", "reactor.core.scheduler.SingleScheduler, state",
			"reactor.core.scheduler.SchedulerState, currentResource",
			"reactor.core.scheduler.BoundedElasticScheduler$BoundedState, executor",
			"reactor.netty.http.HttpResources, httpResources", "reactor.netty.tcp.TcpResources, defaultLoops",
			"org.springframework.http.client.ReactorResourceFactory, loopResourcesSupplier",
			"io.lettuce.core.resource.DefaultClientResources$Builder, nettyCustomizer" })
	void coverFields(String type, String field) throws ClassNotFoundException {
		assertThat(reflection().onFieldAccess(type, field)).accepts(HINTS);
	}

	@ParameterizedTest
	@CsvSource({ "io.netty.util.internal.ThreadExecutorMap, currentExecutor",
			"io.netty.util.concurrent.SingleThreadEventExecutor, isShuttingDown",
			"io.netty.util.concurrent.SingleThreadEventExecutor, pendingTasks",
			"io.netty.channel.SingleThreadIoEventLoop, ioHandler", "io.netty.channel.epoll.Epoll, isAvailable",
			"dev.loopmonitor.termite.TermiteAppender, setEcology", "dev.loopmonitor.termite.TermiteEncoder, start",
			"dev.loopmonitor.autoconfigure.hastur.HasturProperties, getPort",
			"dev.loopmonitor.autoconfigure.loop.LoopMonitorProperties$Health, getStuckAfter" })
	void coverMethods(String type, String method) throws ClassNotFoundException {
		assertThat(reflection().onMethodInvocation(type, method)).accepts(HINTS);
	}

	@ParameterizedTest
	@ValueSource(strings = { "reactor.core.scheduler.NonBlocking", "reactor.netty.resources.LoopResources",
			"io.netty.channel.nio.NioIoHandle", "io.netty.channel.epoll.EpollIoHandle",
			"io.netty.channel.local.LocalIoHandle", "java.io.Console",
			"org.springframework.boot.actuate.endpoint.web.PathMappedEndpoints",
			"dev.loopmonitor.autoconfigure.termite.TermiteProperties$Sink" })
	void coverTypes(String type) throws ClassNotFoundException {
		assertThat(reflection().onType(Class.forName(type))).accepts(HINTS);
	}

	@Test
	void coverTheQuestionOfWhichThreadALoopHas() throws NoSuchMethodException {
		assertThat(
				reflection().onMethodInvocation(SingleThreadEventExecutor.class.getMethod("inEventLoop", Thread.class)))
			.accepts(HINTS);
	}

	@Test
	void leaveOutWhatTheApplicationLacks() throws IOException {
		try (FilteredClassLoader withoutReactor = new FilteredClassLoader("reactor.")) {
			RuntimeHints hints = hintsFor(withoutReactor);
			assertThat(reflection().onType(TypeReference.of("reactor.netty.http.HttpResources"))).rejects(hints);
			assertThat(resource().forResource("dev/loopmonitor/hastur/version.txt")).accepts(hints);
		}
	}

}
