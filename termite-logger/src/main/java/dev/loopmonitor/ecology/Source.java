package dev.loopmonitor.ecology;

import java.io.IOException;
import java.io.InputStream;

/**
 * A file that exists.
 *
 * @param name as the user wrote it
 * @param identity equal for all the ways of writing one file's name
 * @param content opens the file
 */
record Source(String name, String identity, Content content) {

	@FunctionalInterface
	interface Content {

		InputStream open() throws IOException;

	}

}
