package dev.loopmonitor.test;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

import dev.loopmonitor.loop.LoopMonitor;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.BeforeTestExecutionCallback;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.platform.commons.support.AnnotationSupport;

/**
 * Enforces {@link NoLoopStalls} and {@link NoBlockingCalls}, which register it, and
 * supplies parameters of type {@link LoopMonitor}. Register it directly to get the
 * parameter without the guard.
 * <p>
 * A Spring test gets its context's monitor. Any other test class gets a monitor of its
 * own, which watches Reactor Netty's global loops and is closed with the class. Only
 * JUnit calls these methods.
 */
public final class LoopMonitorExtension implements BeforeAllCallback, BeforeEachCallback, BeforeTestExecutionCallback,
		AfterTestExecutionCallback, ParameterResolver {

	private static final ExtensionContext.Namespace NAMESPACE = ExtensionContext.Namespace
		.create(LoopMonitorExtension.class);

	private static final String SPRING_EXTENSION = "org.springframework.test.context.junit.jupiter.SpringExtension";

	/** Creates the extension, as JUnit does. */
	public LoopMonitorExtension() {
	}

	// The global loops can be timed only if they are claimed before set-up uses them.
	@Override
	public void beforeAll(ExtensionContext context) {
		if (!usesSpring(context)) {
			ownMonitor(context);
		}
	}

	@Override
	public void beforeEach(ExtensionContext context) {
		beforeAll(context);
	}

	@Override
	public void beforeTestExecution(ExtensionContext context) throws InterruptedException {
		Optional<Rules> calls = nearest(context, NoBlockingCalls.class).map(Rules::of);
		Optional<Rules> stalls = nearest(context, NoLoopStalls.class).map(Rules::of);
		ExtensionContext.Store store = context.getStore(NAMESPACE);
		// Starting and stopping Flight Recorder pauses the JVM, so the recording encloses
		// the time in which stalls count.
		if (calls.isPresent()) {
			store.put(BlockingCallCollector.class, new BlockingCallCollector(monitor(context), calls.get()));
		}
		if (stalls.isPresent()) {
			store.put(StallCollector.class, new StallCollector(monitor(context), stalls.get()));
		}
	}

	@Override
	public void afterTestExecution(ExtensionContext context) throws InterruptedException {
		// A test may leave its thread interrupted, which is no reason not to judge it.
		boolean interrupted = Thread.interrupted();
		ExtensionContext.Store store = context.getStore(NAMESPACE);
		try (Collector calls = store.remove(BlockingCallCollector.class, Collector.class);
				Collector stalls = store.remove(StallCollector.class, Collector.class)) {
			List<Verdict> verdicts = new ArrayList<>();
			for (Collector collector : Arrays.asList(stalls, calls)) {
				if (collector != null) {
					verdicts.add(collector.end());
				}
			}
			enforce(verdicts, context);
		}
		finally {
			if (interrupted) {
				Thread.currentThread().interrupt();
			}
		}
	}

	private static void enforce(List<Verdict> verdicts, ExtensionContext context) {
		for (Verdict verdict : verdicts) {
			verdict.printExcused();
			verdict.excused().forEach((note) -> context.publishReportEntry("loopmonitor.excused", note));
		}
		if (verdicts.stream().anyMatch((verdict) -> verdict.activity() == Activity.UNKNOWN)) {
			context.publishReportEntry("loopmonitor.activity",
					"Unknown: nothing ran on a timed loop, and a loop in probe mode shows only its stalls");
		}
		List<String> failures = verdicts.stream().map(Verdict::failure).filter(Objects::nonNull).toList();
		if (!failures.isEmpty()) {
			throw new AssertionError(String.join("\n\n", failures));
		}
		if (context.getExecutionException().isEmpty()) {
			verdicts.forEach((verdict) -> requireActivity(verdict, context));
		}
	}

	private static void requireActivity(Verdict verdict, ExtensionContext context) {
		boolean idle = verdict.activity() == Activity.NONE || (verdict.activity() == Activity.UNKNOWN
				&& usesSpring(context) && SpringMonitors.isMockBound(context));
		if (idle) {
			boolean noBean = usesSpring(context) && SpringMonitors.find(context) == null;
			throw new AssertionError(
					verdict.inactivityReport("set requireActivity = false")
							+ (noBean
									? "\n  The application context has no LoopMonitor bean. Add monitor-starter, leave"
											+ " loopmonitor.enabled on, and use @SpringBootTest in place of a slice."
									: ""));
		}
	}

	@Override
	public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
		if (parameter.getParameter().getType() != LoopMonitor.class) {
			return false;
		}
		// JUnit refuses a parameter that Spring would supply as well.
		return !usesSpring(context) || (parameter.getDeclaringExecutable() instanceof Method
				&& parameter.getParameter().getAnnotations().length == 0);
	}

	@Override
	public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
		return monitor(context);
	}

	private static LoopMonitor monitor(ExtensionContext context) {
		LoopMonitor bean = usesSpring(context) ? SpringMonitors.find(context) : null;
		return (bean != null) ? bean : ownMonitor(context);
	}

	// JUnit 5 lacks the method that replaces this one.
	@SuppressWarnings("deprecation")
	private static LoopMonitor ownMonitor(ExtensionContext context) {
		List<ExtensionContext> scopes = outwards(context).filter((scope) -> scope.getTestClass().isPresent()).toList();
		ExtensionContext outermost = scopes.get(scopes.size() - 1);
		OwnMonitor own = outermost.getStore(NAMESPACE)
			.getOrComputeIfAbsent(OwnMonitor.class, (key) -> new OwnMonitor(), OwnMonitor.class);
		return Objects.requireNonNull(own).monitor();
	}

	private static <A extends Annotation> Optional<A> nearest(ExtensionContext context, Class<A> annotation) {
		return outwards(context).map((scope) -> AnnotationSupport.findAnnotation(scope.getElement(), annotation))
			.flatMap(Optional::stream)
			.findFirst();
	}

	private static boolean usesSpring(ExtensionContext context) {
		return outwards(context).flatMap((scope) -> scope.getTestClass().stream())
			.flatMap((type) -> AnnotationSupport.findRepeatableAnnotations(type, ExtendWith.class).stream())
			.flatMap((annotation) -> Stream.of(annotation.value()))
			.anyMatch((extension) -> extension.getName().equals(SPRING_EXTENSION));
	}

	private static Stream<ExtensionContext> outwards(ExtensionContext context) {
		return Stream.iterate(context, Objects::nonNull, (scope) -> scope.getParent().orElse(null));
	}

}
