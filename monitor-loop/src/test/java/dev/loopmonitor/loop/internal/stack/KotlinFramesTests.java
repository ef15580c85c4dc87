package dev.loopmonitor.loop.internal.stack;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

/** The maps are excerpts of what Kotlin 2.4 wrote for a small controller. */
class KotlinFramesTests {

	private static final String MAPPED = "shop.Orders$find$$inlined$map$1$2";

	private final Map<String, byte[]> classFiles = new HashMap<>();

	private final List<String> reads = new ArrayList<>();

	private final TraceReader reader = new TraceReader(List.of("shop"),
			(type, method) -> (type + "." + method).equals("shop.Orders.find") ? "GET /find" : null,
			new ClassLoader(null) {
				@Override
				public InputStream getResourceAsStream(String name) {
					KotlinFramesTests.this.reads.add(name);
					byte[] file = KotlinFramesTests.this.classFiles.get(name);
					return (file != null) ? new ByteArrayInputStream(file) : null;
				}
			});

	@BeforeEach
	void writeClassFiles() throws IOException {
		write("shop.Orders", """
				SMAP
				Orders.kt
				Kotlin
				*S Kotlin
				*F
				+ 1 Orders.kt
				shop/Orders
				+ 5 Helpers.kt
				shop/HelpersKt
				+ 6 _Collections.kt
				kotlin/collections/CollectionsKt___CollectionsKt
				*L
				1#1,54:1
				4#5,2:60
				1820#6,3:63
				*S KotlinDebug
				*F
				+ 1 Orders.kt
				shop/Orders
				*L
				23#1:60,2
				26#1:63,3
				*E
				""");
		write(MAPPED, """
				SMAP
				Emitters.kt
				Kotlin
				*S Kotlin
				*F
				+ 1 Emitters.kt
				kotlinx/coroutines/flow/FlowKt__EmittersKt$unsafeTransform$1$1
				+ 2 Transform.kt
				kotlinx/coroutines/flow/FlowKt__TransformKt
				+ 3 Orders.kt
				shop/Orders
				*L
				1#1,216:1
				50#2:217
				18#3,2:218
				*E
				""");
	}

	/** Writes a class file with a long constant, no members and the map. */
	private void write(String type, String map) throws IOException {
		ByteArrayOutputStream bytes = new ByteArrayOutputStream();
		DataOutputStream out = new DataOutputStream(bytes);
		out.writeLong(0xCAFEBABE0000003DL);
		out.writeShort(4);
		out.writeByte(5);
		out.writeLong(300);
		out.writeByte(1);
		out.writeUTF("SourceDebugExtension");
		out.write(new byte[12]);
		out.writeShort(1);
		out.writeShort(3);
		out.writeInt(map.length());
		out.writeBytes(map);
		this.classFiles.put(type.replace('.', '/') + ".class", bytes.toByteArray());
	}

	private Trace read(String type, String method, String file, int line) {
		return this.reader.read(new StackTraceElement[] { new StackTraceElement("org.lib.Codec", "encode", null, -1),
				new StackTraceElement(type, method, file, line),
				new StackTraceElement("kotlinx.coroutines.DispatchedTask", "run", "DispatchedTask.kt", 1) });
	}

	@ParameterizedTest
	@CsvSource({ "shop.Orders, find, Orders.kt, 12, Orders.kt:12", "shop.Orders, find, Orders.kt, 61, Helpers.kt:5",
			"shop.Orders, find, Orders.kt, 65, Orders.kt:26", MAPPED + ", emit, Emitters.kt, 218, Orders.kt:18",
			"shop.Orders, find$lambda$0, Orders.kt, 30, Orders.kt:30",
			"shop.Orders, find$suspendImpl, Orders.kt, 30, Orders.kt:30",
			"shop.Orders$find$2, invokeSuspend, Orders.kt, 37, Orders.kt:37",
			"shop.Orders$find$$inlined$missing$1, emit, Emitters.kt, 218, Unknown Source" })
	void givesTheUsersOwnLineAndRoute(String type, String method, String file, int line, String place) {
		Trace trace = read(type, method, file, line);
		assertThat(trace.sites().get(0).frame()).isEqualTo(type + "." + method + "(" + place + ")").isIn(trace.stack());
		assertThat(trace.sites().get(0).route()).isEqualTo("GET /find");
	}

	@Test
	void librarysPartOfACopiedClassIsNotBlamed() {
		assertThat(read(MAPPED, "emit", "Emitters.kt", 217).sites()).extracting(Site::frame)
			.containsExactly("org.lib.Codec.encode(Unknown Source)");
	}

	@Test
	void classIsReadOnceAndADamagedOneKeepsItsLine() {
		this.classFiles.computeIfPresent("shop/Orders.class", (name, file) -> Arrays.copyOf(file, 20));
		read("shop.Orders", "find", "Orders.kt", 61);
		assertThat(read("shop.Orders", "find", "Orders.kt", 61).sites().get(0).frame()).endsWith("(Orders.kt:61)");
		assertThat(this.reads).containsExactly("shop/Orders.class");
	}

	@Test
	void realClassFileIsReadToItsEnd() throws IOException {
		// This class holds the attribute's name as a constant, so the search goes on.
		try (InputStream in = ClassFiles.class.getResourceAsStream("ClassFiles.class")) {
			assertThat(ClassFiles.sourceDebugExtension(new DataInputStream(in))).isEmpty();
			assertThat(in.read()).isEqualTo(-1);
		}
	}

}
