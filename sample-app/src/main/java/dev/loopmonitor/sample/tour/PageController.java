package dev.loopmonitor.sample.tour;

import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;

import org.springframework.core.io.ClassPathResource;
import org.springframework.http.CacheControl;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.util.HtmlUtils;

/** The page at the root. It has no script: each button posts a form. */
@RestController
class PageController {

	private static final List<Load> LOADS = List.of(Load.values());

	private static final String ROW = """
			<li class="%1$s">
				<div><b>%3$s</b> <span class="state">%1$s</span><br>%4$s <code>%5$s</code> every %6$s ms</div>
				<form method="post" action="/faults/%2$s/%7$s"><button id="%2$s" aria-label="%8$s: %3$s">%8$s</button></form>
			</li>
			""";

	private final String page;

	private final Traffic traffic;

	private final Addresses addresses;

	PageController(Traffic traffic, Addresses addresses) throws IOException {
		this.page = new ClassPathResource("tour/page.html").getContentAsString(StandardCharsets.UTF_8);
		this.traffic = traffic;
		this.addresses = addresses;
	}

	@GetMapping("/")
	ResponseEntity<String> page(ServerHttpRequest request) {
		String host = Objects.requireNonNullElse(request.getURI().getHost(), Addresses.LOOPBACK);
		long faults = LOADS.stream().filter((load) -> load.finding != null && this.traffic.isRunning(load)).count();
		String summary = (faults == 0) ? "No fault is" : (faults == 1) ? "1 fault is" : faults + " faults are";
		return ResponseEntity.ok()
			.contentType(new MediaType(MediaType.TEXT_HTML, StandardCharsets.UTF_8))
			.cacheControl(CacheControl.noStore())
			.body(this.page.replace("{summary}", summary)
				.replace("{faults}", rows((load) -> load.finding != null))
				.replace("{innocents}", rows((load) -> load.finding == null))
				.replace("{dashboard}", HtmlUtils.htmlEscape(this.addresses.dashboardLink(host))));
	}

	private String rows(Predicate<Load> wanted) {
		return LOADS.stream().filter(wanted).map((load) -> {
			boolean running = this.traffic.isRunning(load);
			return ROW.formatted(running ? "running" : "stopped", load.id(), load.title,
					Objects.requireNonNullElse(load.finding, ""), load.uri, load.period.toMillis(),
					running ? "stop" : "start", running ? "Stop" : "Start");
		}).collect(Collectors.joining());
	}

	@PostMapping("/faults/{id}/start")
	ResponseEntity<Void> start(@PathVariable String id) {
		this.traffic.start(find(id));
		return backTo(id);
	}

	@PostMapping("/faults/{id}/stop")
	ResponseEntity<Void> stop(@PathVariable String id) {
		this.traffic.stop(find(id));
		return backTo(id);
	}

	@PostMapping("/faults/stop")
	ResponseEntity<Void> stopAll() {
		LOADS.forEach(this.traffic::stop);
		return backTo("stop-all");
	}

	private static Load find(String id) {
		return LOADS.stream()
			.filter((load) -> load.id().equals(id))
			.findFirst()
			.orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND, "There is no such fault"));
	}

	/** The fragment gives the focus back to the button that was pressed. */
	private static ResponseEntity<Void> backTo(String button) {
		return ResponseEntity.status(HttpStatus.SEE_OTHER).location(URI.create("/#" + button)).build();
	}

}
