package dev.loopmonitor.loop.netty;

import java.lang.reflect.Field;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.netty.TimedLoopResources.Shape;
import dev.loopmonitor.loop.source.SpanSource;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import reactor.netty.http.HttpResources;
import reactor.netty.resources.LoopResources;
import reactor.netty.tcp.TcpResources;

/**
 * A claim on timing Reactor Netty's global HTTP loops, which {@code HttpServer.create()},
 * {@code HttpClient.create()} and {@code WebClient.create()} use. While any claim is
 * open, timed loops take the place of those that are shut down gracefully. Loops that
 * other code has installed are never replaced.
 * <p>
 * Any thread but an event loop's may call it.
 */
public final class GlobalLoops implements AutoCloseable {

	private static final Shape SHAPE = Shape.defaults("reactor-http");

	/** They last as long as the JVM, so totals carry on through stop and start. */
	private static final Map<String, SpanSource> SOURCES = SHAPE.groupNames()
		.stream()
		.collect(Collectors.toMap((name) -> name, LoopMonitor::sharedSource));

	/**
	 * Always the same instance, because a client made before a restart still refers to
	 * it.
	 */
	private static final TimedLoopResources LOOPS = new TimedLoopResources(SHAPE, SOURCES,
			GlobalLoops::installIfAbsent);

	private static final Set<GlobalLoops> claims = new HashSet<>();

	private GlobalLoops() {
	}

	/** Installs timed loops, unless Reactor Netty has global loops already. */
	public static GlobalLoops claim() {
		GlobalLoops claim = new GlobalLoops();
		if (global() == null) {
			LoggerFactory.getLogger("dev.loopmonitor")
				.warn("Timed loops cannot be installed, because the global loops of this version of Reactor Netty"
						+ " cannot be read. Make loops with MonitoredLoopResources, and pass them to runOn.");
		}
		synchronized (claims) {
			claims.add(claim);
			installIfAbsent();
		}
		return claim;
	}

	private static void installIfAbsent() {
		synchronized (claims) {
			AtomicReference<?> global = global();
			if (!claims.isEmpty() && global != null && global.get() == null && GroupFactories.obstacle() == null) {
				HttpResources.set(LOOPS);
			}
		}
	}

	// HttpResources.get() would create what it is asked about.
	private static @Nullable AtomicReference<?> global() {
		return (read(HttpResources.class, "httpResources", null) instanceof AtomicReference<?> global) ? global : null;
	}

	private static @Nullable Object installedLoops() {
		AtomicReference<?> global = global();
		Object resources = (global != null) ? global.get() : null;
		return (resources != null) ? read(TcpResources.class, "defaultLoops", resources) : null;
	}

	private static @Nullable Object read(Class<?> type, String name, @Nullable Object owner) {
		try {
			Field field = type.getDeclaredField(name);
			return field.trySetAccessible() ? field.get(owner) : null;
		}
		catch (ReflectiveOperationException ex) {
			return null;
		}
	}

	/** Has a monitor report on the global loops, and returns this claim. */
	public GlobalLoops reportTo(LoopMonitor monitor) {
		for (String name : SHAPE.groupNames()) {
			monitor.attach(Objects.requireNonNull(SOURCES.get(name)));
		}
		return this;
	}

	/** Returns why the global loops are not timed, or null if they are. */
	public @Nullable String problem() {
		Object loops = installedLoops();
		if (loops instanceof TimedLoopResources) {
			return null;
		}
		String obstacle = GroupFactories.obstacle();
		if (obstacle != null) {
			return obstacle;
		}
		return (loops instanceof LoopResources) ? "other code used or set Reactor Netty's global loops first"
				: "Reactor Netty's global loops are out of reach, or were disposed of";
	}

	/** Gives up the claim. Loops that are running stay timed. */
	@Override
	public void close() {
		synchronized (claims) {
			if (claims.remove(this) && claims.isEmpty() && installedLoops() == LOOPS && LOOPS.isUnused()) {
				HttpResources.disposeLoopsAndConnections();
			}
		}
	}

}
