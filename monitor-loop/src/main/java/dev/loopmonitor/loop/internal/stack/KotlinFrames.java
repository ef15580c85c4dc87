package dev.loopmonitor.loop.internal.stack;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

import dev.loopmonitor.loop.internal.stack.Frames.Kind;
import dev.loopmonitor.loop.internal.stack.SourceMap.Place;
import dev.loopmonitor.loop.stall.RouteResolver;
import org.jspecify.annotations.Nullable;

/**
 * Takes the frames of an application's Kotlin classes back to its source. It reads each
 * class file once, so any thread but a loop's may call it.
 */
final class KotlinFrames {

	/** In the name of a class that the compiler copied from an inline function. */
	static final String INLINED = "$$inlined$";

	private static final int MAX_CLASSES = 256;

	private final Map<String, SourceMap> maps = new ConcurrentHashMap<>();

	private final Frames frames;

	private final ClassLoader classLoader;

	KotlinFrames(Frames frames, @Nullable ClassLoader classLoader) {
		this.frames = frames;
		this.classLoader = Objects.requireNonNullElseGet(classLoader, ClassLoader::getSystemClassLoader);
	}

	static boolean isKotlin(StackTraceElement frame) {
		return (frame.getFileName() != null) ? frame.getFileName().endsWith(".kt")
				: frame.getClassName().contains(INLINED);
	}

	/**
	 * Returns the application's own line: where the code was written, or else where it
	 * called a library's inline function. A frame with neither is the library's.
	 */
	Located locate(StackTraceElement frame) {
		SourceMap map = mapOf(frame.getClassName());
		Place origin = map.origin(frame.getLineNumber());
		if (origin == null) {
			// The file and line of a copied class are the library's, and would mislead.
			return new Located(
					frame.getClassName().contains(INLINED)
							? new StackTraceElement(frame.getClassName(), frame.getMethodName(), null, -1) : frame,
					Kind.APPLICATION);
		}
		for (Place place : new @Nullable Place[] { origin, map.callSite(frame.getLineNumber()), map.ownFile() }) {
			if (place != null && this.frames.kindOf(place.type()) == Kind.APPLICATION) {
				return new Located(at(frame, place), Kind.APPLICATION);
			}
		}
		// The class has the application's name, so as a library it would still be named.
		boolean dispatcher = this.frames.kindOf(origin.type()) == Kind.DISPATCHER;
		return new Located(at(frame, origin), dispatcher ? Kind.DISPATCHER : Kind.INDIRECTION);
	}

	/**
	 * Returns the route of the function that declares a frame's code. The compiler names
	 * a lambda {@code find$lambda$0}, a suspending function's body
	 * {@code find$suspendImpl}, and a continuation's class {@code Orders$find$1}.
	 */
	static @Nullable String routeOf(StackTraceElement frame, RouteResolver routes) {
		String type = frame.getClassName();
		String method = frame.getMethodName();
		String route = null;
		for (int end = method.indexOf('$'); end > 0 && route == null; end = method.indexOf('$', end + 1)) {
			route = routes.routeOf(type, method.substring(0, end));
		}
		int start = type.indexOf('$');
		while (start > 0 && route == null) {
			int end = type.indexOf('$', start + 1);
			if (end > start + 1) {
				route = routes.routeOf(type.substring(0, start), type.substring(start + 1, end));
			}
			start = end;
		}
		return route;
	}

	private static StackTraceElement at(StackTraceElement frame, Place place) {
		return new StackTraceElement(frame.getClassName(), frame.getMethodName(), place.file(), place.line());
	}

	private SourceMap mapOf(String type) {
		SourceMap map = this.maps.get(type);
		if (map == null) {
			if (this.maps.size() >= MAX_CLASSES) {
				this.maps.clear();
			}
			map = read(type);
			this.maps.put(type, map);
		}
		return map;
	}

	private SourceMap read(String type) {
		try (InputStream in = this.classLoader.getResourceAsStream(type.replace('.', '/') + ".class")) {
			return (in != null)
					? new SourceMap(ClassFiles.sourceDebugExtension(new DataInputStream(new BufferedInputStream(in))))
					: SourceMap.EMPTY;
		}
		catch (IOException | RuntimeException ex) {
			// A closed loader or a damaged file costs the mapping, and not the stall.
			return SourceMap.EMPTY;
		}
	}

	/** A frame with its true file and line, and whose code that is. */
	record Located(StackTraceElement element, Kind kind) {
	}

}
