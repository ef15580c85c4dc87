package dev.loopmonitor.autoconfigure.aot;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Set;

import dev.loopmonitor.autoconfigure.hastur.HasturProperties;
import dev.loopmonitor.autoconfigure.loop.LoopMonitorProperties;
import dev.loopmonitor.autoconfigure.termite.TermiteProperties;
import org.jspecify.annotations.Nullable;

import org.springframework.aot.hint.ExecutableMode;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.ReflectionHints;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.boot.context.properties.bind.BindableRuntimeHintsRegistrar;
import org.springframework.util.ClassUtils;

/**
 * Registers the resources and the reflection of all Loop Monitor's run-time modules, of
 * which only this one knows Spring. A type that the application lacks is left out.
 */
final class LoopMonitorRuntimeHints implements RuntimeHintsRegistrar {

	private static final List<String> RESOURCES = List.of("dev/loopmonitor/autoconfigure/dashboard/**",
			"dev/loopmonitor/hastur/version.txt", "META-INF/services/dev.loopmonitor.*", "*.ecology", "**/*.ecology");

	/** Types that are only looked up by name. */
	private static final List<String> TYPES = List.of("reactor.core.scheduler.NonBlocking",
			"kotlinx.coroutines.reactor.SchedulerCoroutineDispatcher", "reactor.netty.resources.LoopResources",
			"io.netty.channel.nio.NioIoHandle", "io.netty.channel.epoll.EpollIoHandle",
			"io.netty.channel.kqueue.KQueueIoHandle", "io.netty.channel.uring.IoUringIoHandle",
			"io.netty.channel.local.LocalIoHandle",
			"org.springframework.boot.actuate.endpoint.web.PathMappedEndpoints");

	/**
	 * The fields and methods that are looked up by name, by the type that declares them.
	 */
	private static final Map<String, Set<String>> MEMBERS = Map.ofEntries(
			members("dev.loopmonitor.loop.internal.recording.SpanRecorder", "spanStart", "runStart", "busy"),
			members("java.io.Console", "isTerminal"),
			members("io.netty.util.internal.ThreadExecutorMap", "currentExecutor"),
			members("io.netty.util.concurrent.SingleThreadEventExecutor", "inEventLoop", "isShuttingDown",
					"pendingTasks", "executor"),
			members("io.netty.channel.nio.NioEventLoop", "selector", "selectedKeys"),
			members("io.netty.channel.nio.SelectedSelectionKeySet", "keys"),
			members("io.netty.channel.epoll.EpollEventLoop", "channels"),
			members("io.netty.channel.SingleThreadIoEventLoop", "ioHandler"),
			members("io.netty.channel.epoll.Epoll", "isAvailable"),
			members("io.netty.channel.kqueue.KQueue", "isAvailable"),
			members("io.netty.channel.uring.IoUring", "isAvailable"),
			members("io.netty.incubator.channel.uring.IOUring", "isAvailable"),
			members("reactor.core.scheduler.Schedulers", "isNonBlockingThread", "DECORATORS", "onScheduleHooks",
					"CACHED_PARALLEL", "CACHED_SINGLE", "CACHED_BOUNDED_ELASTIC"),
			members("reactor.core.scheduler.ParallelScheduler", "state"),
			members("reactor.core.scheduler.SingleScheduler", "state"),
			members("reactor.core.scheduler.SchedulerState", "currentResource"),
			members("reactor.core.scheduler.BoundedElasticScheduler$BoundedState", "executor"),
			members("reactor.netty.http.HttpResources", "httpResources"),
			members("reactor.netty.tcp.TcpResources", "defaultLoops"),
			members("org.springframework.http.client.ReactorResourceFactory", "loopResourcesSupplier"),
			members("org.springframework.cloud.gateway.route.Route", "getId"),
			members("io.lettuce.core.resource.DefaultClientResources$Builder", "nettyCustomizer"));

	/** Types that Logback makes and configures from its XML. */
	private static final List<String> LOGBACK_PARTS = List.of("dev.loopmonitor.termite.TermiteAppender",
			"dev.loopmonitor.termite.TermiteEncoder");

	private static Map.Entry<String, Set<String>> members(String type, String... names) {
		return Map.entry(type, Set.of(names));
	}

	@Override
	public void registerHints(RuntimeHints hints, @Nullable ClassLoader classLoader) {
		RESOURCES.forEach(hints.resources()::registerPattern);
		ReflectionHints reflection = hints.reflection();
		TYPES.forEach((type) -> reflection.registerTypeIfPresent(classLoader, type));
		MEMBERS.forEach((type, names) -> {
			if (ClassUtils.isPresent(type, classLoader)) {
				register(reflection, ClassUtils.resolveClassName(type, classLoader), names);
			}
		});
		LOGBACK_PARTS.forEach((type) -> reflection.registerTypeIfPresent(classLoader, type,
				MemberCategory.INVOKE_PUBLIC_CONSTRUCTORS, MemberCategory.INVOKE_PUBLIC_METHODS));
		// The search for mistyped keys reads these even when their features are off.
		BindableRuntimeHintsRegistrar
			.forTypes(LoopMonitorProperties.class, HasturProperties.class, TermiteProperties.class)
			.registerHints(hints, classLoader);
	}

	private static void register(ReflectionHints reflection, Class<?> type, Set<String> names) {
		reflection.registerType(type);
		for (Field field : type.getDeclaredFields()) {
			if (names.contains(field.getName())) {
				reflection.registerField(field);
			}
		}
		for (Method method : type.getDeclaredMethods()) {
			if (names.contains(method.getName())) {
				reflection.registerMethod(method, ExecutableMode.INVOKE);
			}
		}
	}

}
