package dev.loopmonitor.loop.netty;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;
import reactor.netty.http.HttpResources;

import static org.assertj.core.api.Assertions.assertThat;

class GlobalLoopsTests {

	@Test
	void aReactorNettyWhoseGlobalLoopsCannotBeReadIsWarnedOf() throws Exception {
		ListAppender<ILoggingEvent> entries = new ListAppender<>();
		entries.start();
		Logger logger = (Logger) LoggerFactory.getLogger("dev.loopmonitor");
		logger.addAppender(entries);
		try {
			Class<?> loops = new RenamedField().loadClass(GlobalLoops.class.getName());
			((AutoCloseable) loops.getMethod("claim").invoke(null)).close();
		}
		finally {
			logger.detachAppender(entries);
		}
		assertThat(entries.list).anyMatch((entry) -> entry.getMessage().startsWith("Timed loops cannot be installed"));
	}

	/** Loads our package anew, beside a Reactor Netty that has renamed the field. */
	private static final class RenamedField extends ClassLoader {

		RenamedField() {
			super(GlobalLoopsTests.class.getClassLoader());
		}

		@Override
		protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
			boolean renamed = name.equals(HttpResources.class.getName());
			if (!renamed && !name.startsWith(GlobalLoops.class.getPackageName())) {
				return super.loadClass(name, resolve);
			}
			try (InputStream file = getResourceAsStream(name.replace('.', '/') + ".class")) {
				String code = new String(file.readAllBytes(), StandardCharsets.ISO_8859_1);
				byte[] bytes = (renamed ? code.replace("httpResources", "httpResourcez") : code)
					.getBytes(StandardCharsets.ISO_8859_1);
				Class<?> loaded = findLoadedClass(name);
				return (loaded != null) ? loaded : defineClass(name, bytes, 0, bytes.length);
			}
			catch (IOException ex) {
				throw new ClassNotFoundException(name, ex);
			}
		}

	}

}
