package dev.loopmonitor.autoconfigure.loop;

import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicBoolean;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import dev.loopmonitor.loop.snapshot.MonitorSnapshot;
import dev.loopmonitor.loop.source.GroupKind;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.EndpointId;
import org.springframework.boot.actuate.endpoint.web.PathMappedEndpoints;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.util.ClassUtils;

/** Says once what is watched and where to look, and warns of what cannot be watched. */
final class StartupReport implements ApplicationListener<ContextRefreshedEvent> {

	private static final Log logger = LogFactory.getLog("dev.loopmonitor");

	private final AtomicBoolean said = new AtomicBoolean();

	private final ApplicationContext context;

	private final LoopMonitor monitor;

	private final @Nullable GlobalLoopsInstaller installer;

	StartupReport(ApplicationContext context, LoopMonitor monitor, @Nullable GlobalLoopsInstaller installer) {
		this.context = context;
		this.monitor = monitor;
		this.installer = installer;
	}

	@Override
	public void onApplicationEvent(ContextRefreshedEvent event) {
		if (event.getApplicationContext() != this.context || !this.said.compareAndSet(false, true)) {
			return;
		}
		String obstacle = NettyStack.obstacle(this.context.getClassLoader());
		String problem = (this.installer != null) ? this.installer.problem() : null;
		if (obstacle != null) {
			logger.warn(obstacle);
		}
		else if (problem != null) {
			logger.warn("The loops behind HttpServer.create() and WebClient.create() are not timed, because " + problem
					+ ". Those that the server or Boot's WebClient uses are probed, which gives no span histogram."
					+ " Use Reactor Netty only once the context has started, or make loops with MonitoredLoopResources.");
		}
		Set<String> late = (this.installer != null) ? this.installer.lateSettings() : Set.of();
		if (!late.isEmpty()) {
			logger.warn(oneLine("The system properties " + late + " have no effect, because Loop Monitor had"
					+ " loaded Reactor Netty before a bean set them. Pass them with -D, or set them in main."));
		}
		MonitorSnapshot snapshot = this.monitor.snapshot();
		logger.info(oneLine(eventLoops(snapshot) + schedulers(snapshot) + unwatched(snapshot) + " " + whereToLook()));
	}

	/** Names come from the application, and must not start a line of their own. */
	private static String oneLine(String text) {
		return text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ");
	}

	private static String eventLoops(MonitorSnapshot snapshot) {
		StringJoiner groups = new StringJoiner(", ",
				"Watching event loops for stalls over " + snapshot.stallThreshold().toMillis() + " ms: ", ".");
		groups.setEmptyValue("No event loop is watched yet; each will be as it is found.");
		return list(snapshot, GroupKind.EVENT_LOOP, groups);
	}

	private String schedulers(MonitorSnapshot snapshot) {
		String start = " Watching Reactor's schedulers as they start, where computing may take "
				+ snapshot.computingThreshold().toMillis() + " ms";
		StringJoiner groups = new StringJoiner(", ", start + ": ", ".");
		groups.setEmptyValue(this.context.containsLocalBean("loopMonitorSchedulers") ? start + "." : "");
		return list(snapshot, GroupKind.SCHEDULER, groups);
	}

	private static String unwatched(MonitorSnapshot snapshot) {
		StringJoiner names = new StringJoiner(", ", " Not watching: ", ".").setEmptyValue("");
		snapshot.unwatched().forEach((threads) -> names.add(threads.name()));
		return names.toString();
	}

	private static String list(MonitorSnapshot snapshot, GroupKind kind, StringJoiner groups) {
		for (GroupSnapshot group : snapshot.groups().stream().filter((each) -> each.kind() == kind).toList()) {
			groups.add(group.name() + " (" + ((group.transport() != null) ? group.transport() + ", " : "")
					+ ((group.mode() == GroupSnapshot.Mode.SPANS) ? group.loops().size() + " timed" : "probed") + ")");
		}
		return groups.toString();
	}

	private String whereToLook() {
		boolean actuator = ClassUtils.isPresent("org.springframework.boot.actuate.endpoint.web.PathMappedEndpoints",
				this.context.getClassLoader());
		String path = actuator ? Exposure.path(this.context) : null;
		return (path != null) ? "See " + path + "."
				: "The endpoint is not exposed: add loopmonitor to management.endpoints.web.exposure.include.";
	}

	private static final class Exposure {

		static @Nullable String path(ApplicationContext context) {
			PathMappedEndpoints endpoints = context.getBeanProvider(PathMappedEndpoints.class).getIfUnique();
			return (endpoints != null) ? endpoints.getPath(EndpointId.of("loopmonitor")) : null;
		}

	}

}
