package dev.loopmonitor.autoconfigure.dashboard;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.MimeType;

/**
 * One of the page's three files. Each is joined from its parts, because every further
 * request is one more chance of landing on the loop that is stuck. Nothing is read before
 * it is asked for, and nothing is kept.
 *
 * @param type its media type
 * @param parts resources beside this class
 */
record Asset(MimeType type, List<String> parts) {

	static final String PAGE = "dashboard";

	private static final String LICENCE = "/LICENSE";

	private static final Map<String, Asset> ALL = Map.of(PAGE, text("html", "dashboard.html"), "dashboard.css",
			text("css", "uplot/uPlot.min.css", "theme.css", "dashboard.css"), "dashboard.js",
			text("javascript", "uplot/LICENSE", "uplot/uPlot.iife.min.js", "d3-hierarchy/LICENSE",
					"d3-hierarchy/d3-hierarchy.min.js", "view.js", "dom.js", "format.js", "causes.js", "feed.js",
					"profile.js", "advice.js", "verdict.js", "flame.js", "series.js", "evidence.js", "stalls.js",
					"interval.js", "chart.js", "loops.js", "status.js", "entries.js", "main.js"));

	private static Asset text(String subtype, String... parts) {
		return new Asset(new MimeType("text", subtype, StandardCharsets.UTF_8), List.of(parts));
	}

	static @Nullable Asset named(String name) {
		return ALL.get(name);
	}

	byte[] content() {
		ByteArrayOutputStream content = new ByteArrayOutputStream();
		for (String part : this.parts) {
			boolean comment = part.endsWith(LICENCE);
			try (InputStream input = new ClassPathResource(part, Asset.class).getInputStream()) {
				content.writeBytes((comment ? "/*! " + part + "\n" : "").getBytes(StandardCharsets.UTF_8));
				input.transferTo(content);
				content.writeBytes((comment ? "*/\n" : "\n").getBytes(StandardCharsets.UTF_8));
			}
			catch (IOException ex) {
				throw new UncheckedIOException("The dashboard's file " + part + " cannot be read", ex);
			}
		}
		return content.toByteArray();
	}

}
