package dev.loopmonitor.autoconfigure;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import static org.assertj.core.api.Assertions.assertThat;

/** Checks that each relative link in the manual leads to a file, and to its heading. */
class ManualLinksTests {

	private static final Path ROOT = Path.of("..");

	private static final Pattern CODE_BLOCK = Pattern.compile("(?ms)^ *```.*?^ *```");

	private static final Pattern RELATIVE_LINK = Pattern.compile("\\]\\((?![a-z]+:)([^)#]*)(?:#([^)]*))?\\)");

	private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.+)$");

	@Test
	void everyRelativeLinkResolves() throws IOException {
		List<Path> pages;
		try (Stream<Path> top = Files.list(ROOT); Stream<Path> docs = Files.walk(ROOT.resolve("docs"))) {
			pages = Stream.concat(top, docs).filter((file) -> file.toString().endsWith(".md")).toList();
		}
		List<String> broken = new ArrayList<>();
		for (Path page : pages) {
			brokenLinks(page).forEach((link) -> broken.add(ROOT.relativize(page) + " links to " + link));
		}
		assertThat(pages).contains(ROOT.resolve("README.md"), ROOT.resolve("docs/how-to/runbook.md"));

		assertThat(broken).isEmpty();
	}

	@Test
	void aMissingFileOrHeadingIsFound(@TempDir Path folder) throws IOException {
		Path page = Files.writeString(folder.resolve("page.md"), """
				# The loop's `lag`, explained
				[a](#the-loops-lag-explained) [b](page.md) [c](https://example.com/gone.md)
				[d](gone.md) [e](page.md#gone) [f](#comment)
				```sh
				# comment
				```
				""");
		assertThat(brokenLinks(page)).containsExactly("gone.md", "page.md#gone", "#comment");
	}

	private static List<String> brokenLinks(Path page) throws IOException {
		List<String> broken = new ArrayList<>();
		for (var link : RELATIVE_LINK.matcher(prose(page)).results().toList()) {
			String file = link.group(1);
			String anchor = link.group(2);
			Path target = file.isEmpty() ? page : page.resolveSibling(file);
			if (!Files.exists(target) || (anchor != null && !anchors(target).contains(anchor))) {
				broken.add((anchor != null) ? file + "#" + anchor : file);
			}
		}
		return broken;
	}

	/** Returns the anchors that GitHub gives to the page's headings. */
	private static List<String> anchors(Path page) throws IOException {
		return HEADING.matcher(prose(page))
			.results()
			.map((heading) -> heading.group(1).toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-'))
			.toList();
	}

	private static String prose(Path page) throws IOException {
		return CODE_BLOCK.matcher(Files.readString(page)).replaceAll("");
	}

}
