package dev.loopmonitor.loop.internal.stack;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;

import dev.loopmonitor.loop.internal.stack.Frames.Kind;
import dev.loopmonitor.loop.internal.stack.Frames.Owner;
import dev.loopmonitor.loop.internal.stack.PassThrough.Role;
import dev.loopmonitor.loop.internal.stack.Site.Scope;
import dev.loopmonitor.loop.stall.Attribution;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.RouteResolver;
import org.jspecify.annotations.Nullable;

/**
 * Condenses a stack, which can have thousands of frames, into a {@link Trace}. Any thread
 * but a loop's may call it.
 */
public final class TraceReader {

	private static final int MAX_APPLICATION_SITES = 24;

	private static final int MAX_OTHER_SITES = 6;

	/**
	 * The JDK's methods that Reactor and Netty call in passing, or to reach a socket. The
	 * caller's work is what they stand for.
	 */
	private static final Pattern JDK_HELPERS = Pattern.compile("java\\.lang\\.(ThreadLocal|Throwable|System|Math"
			+ "|Integer|Long|Object\\.<init>|Thread\\.(currentThread|interrupted)|invoke\\.VarHandle)|jdk\\.internal\\."
			+ "|sun\\.misc\\.|java\\.util\\.function\\.|java\\.util\\.concurrent\\.(atomic\\.|Concurrent)|java\\.nio\\.\\w*Buffer"
			+ "|java\\.util\\.[\\w$]*(List|Map|Set|Deque|Collection|Objects|terator)[\\w$]*\\.(?!sort)"
			+ "|(sun\\.nio\\.ch|java\\.nio\\.channels(\\.spi)?)\\.\\w*(Select|SocketChannel|DatagramChannel)");

	private final Frames frames;

	private final KotlinFrames kotlin;

	private final RouteMatching routeMatching = new RouteMatching();

	private final RouteResolver routes;

	private final CulpritIds ids;

	public TraceReader(Collection<String> applicationPackages, RouteResolver routes,
			@Nullable ClassLoader classLoader) {
		this.frames = new Frames(applicationPackages);
		this.kotlin = new KotlinFrames(this.frames, classLoader);
		this.routes = routes;
		this.ids = new CulpritIds(classLoader);
	}

	public CulpritIds ids() {
		return this.ids;
	}

	public boolean isApplicationClass(String className) {
		return this.frames.kindOf(className) == Kind.APPLICATION;
	}

	/** Returns whom a stall with this one stack would blame. */
	public Attribution attribute(StackTraceElement[] stack, Cause cause) {
		Trace trace = read(stack);
		Site site = trace.sites().stream().filter((found) -> found.scope().allows(true)).findFirst().orElse(null);
		if (site == null) {
			return new Attribution(null, null, null, null, false, trace.classLoading(), trace.stack());
		}
		return new Attribution(this.ids.of(site, cause), site.frame(), site.operation(), site.route(),
				site.application(), trace.classLoading(), trace.stack());
	}

	public Trace read(StackTraceElement[] elements) {
		CallStack stack = new CallStack(elements, this.frames, this.kotlin);
		PassThrough passThrough = new PassThrough(stack);
		DispatcherSites dispatcher = new DispatcherSites(stack);
		List<Site> sites = new ArrayList<>();
		addApplicationSites(stack, passThrough, sites);
		addLibraryEntries(stack, passThrough, false, sites);
		addJdkEntry(stack, sites);
		int source = dispatcher.innermostSource();
		if (source >= 0) {
			this.routeMatching.complete(stack, source, sites);
		}
		dispatcher.addTo(sites);
		if (sites.isEmpty()) {
			dispatcher.addLastResortTo(sites);
		}
		addLibraryEntries(stack, passThrough, true, sites);
		return new Trace(List.copyOf(sites), Arrays.stream(elements).anyMatch(Frames::isClassLoading),
				Folding.fold(stack, passThrough, sites), new RequestFrames(stack).proof(sites), null);
	}

	private void addApplicationSites(CallStack stack, PassThrough passThrough, List<Site> sites) {
		// Beyond the innermost signal lies the code that produced a value, which may be
		// serving another request. Before it, the outermost handler is the one that the
		// framework called.
		int handler = -1;
		String route = null;
		for (int i = 0; i < stack.size()
				&& (stack.kind(i) == Kind.APPLICATION || !Frames.isSignal(stack.element(i))); i++) {
			String found = (stack.kind(i) == Kind.APPLICATION) ? routeOf(stack.element(i)) : null;
			if (found != null) {
				handler = i;
				route = found;
			}
		}
		for (int i = 0; i < stack.size() && sites.size() < MAX_APPLICATION_SITES; i++) {
			Role role = passThrough.roleOf(i);
			if (stack.kind(i) == Kind.APPLICATION && role != Role.PASSES_ON) {
				boolean callsOut = i > 0 && stack.kind(i - 1) != Kind.APPLICATION && !stack.isGenerated(i - 1);
				addOnce(sites, new Site(stack.element(i), true, callsOut ? Frames.method(stack.element(i - 1)) : null,
						(i <= handler) ? route : null, (role == Role.WRAPS_TASK) ? Scope.ONE_SPAN : Scope.ANY_STALL));
			}
		}
	}

	private @Nullable String routeOf(StackTraceElement frame) {
		String route = this.routes.routeOf(frame.getClassName(), Frames.declaringMethod(frame));
		return (route == null && KotlinFrames.isKotlin(frame)) ? KotlinFrames.routeOf(frame, this.routes) : route;
	}

	/**
	 * Adds the frames by which the plumbing entered a library. Unlike the frames above
	 * them, they stay the same from one sample to the next.
	 * @param emitting whether to add those that are emitting a signal, or the others
	 */
	private static void addLibraryEntries(CallStack stack, PassThrough passThrough, boolean emitting,
			List<Site> sites) {
		int limit = sites.size() + MAX_OTHER_SITES;
		int entry = -1;
		for (int i = 0; i < stack.size() && sites.size() < limit; i++) {
			Role role = passThrough.roleOf(i);
			if (stack.kind(i).owner == Owner.PLUMBING || role == Role.PASSES_ON) {
				if (entry >= 0) {
					addOnce(sites, new Site(stack.element(entry), false, otherClassCalled(stack, entry), null,
							emitting ? Scope.NO_STALL : Scope.ANY_STALL));
				}
				entry = -1;
			}
			else if (stack.kind(i) == Kind.LIBRARY && (role == Role.EMITS) == emitting
					&& (entry < 0 || !Frames.isLambda(stack.element(i)))) {
				entry = i;
			}
		}
	}

	/** Adds the JDK's method that Reactor or Netty called, if the time went there. */
	private static void addJdkEntry(CallStack stack, List<Site> sites) {
		int entry = -1;
		int caller = 0;
		while (caller < stack.size() && (stack.kind(caller) == Kind.JDK || stack.kind(caller) == Kind.INDIRECTION)) {
			if (stack.kind(caller) == Kind.JDK && (entry < 0 || !Frames.isLambda(stack.element(caller)))) {
				entry = caller;
			}
			caller++;
		}
		if (entry >= 0 && caller < stack.size() && stack.kind(caller) == Kind.DISPATCHER
				&& !isWaitingForTask(stack.method(caller))
				&& !JDK_HELPERS.matcher(Frames.method(stack.element(entry))).lookingAt()) {
			addOnce(sites, new Site(stack.element(entry), false, otherClassCalled(stack, entry), null));
		}
	}

	private static boolean isWaitingForTask(String method) {
		return "takeTask".equals(method) || method.startsWith("pollTask");
	}

	private static @Nullable String otherClassCalled(CallStack stack, int entry) {
		for (int i = entry - 1; i >= 0; i--) {
			if (!stack.type(i).equals(stack.type(entry)) && !stack.isGenerated(i)) {
				return Frames.method(stack.element(i));
			}
		}
		return null;
	}

	private static void addOnce(List<Site> sites, Site site) {
		for (Site other : sites) {
			if (other.isSameMethod(site)) {
				return;
			}
		}
		sites.add(site);
	}

}
