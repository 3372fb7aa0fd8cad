import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import org.apache.velocity.VelocityContext;
import org.apache.velocity.app.VelocityEngine;
import org.apache.velocity.util.introspection.*;

/**
 * Velocity 1.7 with API Gateway's documented differences: whatever is missing is the empty
 * string, and there are no macros or #evaluate. It reads one base64 template on each line, and
 * answers with the base64 of its output, or "!".
 */
public class Reference {
  public static class MissingIsEmpty extends UberspectImpl {
    private static Object orEmpty(Object value) { return value == null ? "" : value; }

    @Override
    public VelMethod getMethod(Object target, String name, Object[] arguments, Info info) throws Exception {
      VelMethod real = super.getMethod(target, name, arguments, info);
      return new VelMethod() {
        public Object invoke(Object o, Object[] given) throws Exception { return real == null ? "" : orEmpty(real.invoke(o, given)); }
        public boolean isCacheable() { return false; }
        public String getMethodName() { return name; }
        public Class getReturnType() { return Object.class; }
      };
    }

    @Override
    public VelPropertyGet getPropertyGet(Object target, String name, Info info) throws Exception {
      VelPropertyGet real = super.getPropertyGet(target, name, info);
      return new VelPropertyGet() {
        public Object invoke(Object o) throws Exception { return real == null ? "" : orEmpty(real.invoke(o)); }
        public boolean isCacheable() { return false; }
        public String getMethodName() { return name; }
      };
    }
  }

  public static void main(String[] args) throws Exception {
    VelocityEngine engine = new VelocityEngine();
    engine.setProperty("runtime.log.logsystem.class", "org.apache.velocity.runtime.log.NullLogChute");
    engine.setProperty("runtime.introspector.uberspect", MissingIsEmpty.class.getName());
    engine.setProperty("velocimacro.permissions.allow.inline", "false");
    engine.init();
    engine.removeDirective("evaluate");
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = in.readLine()) != null; ) {
      VelocityContext context = new VelocityContext() {
        @Override
        public Object internalGet(String key) {
          // Keys that start with a dot are Velocity's own.
          return key.startsWith(".") ? super.internalGet(key) : MissingIsEmpty.orEmpty(super.internalGet(key));
        }
      };
      StringWriter out = new StringWriter();
      try {
        engine.evaluate(context, out, "template", new String(Base64.getDecoder().decode(line), StandardCharsets.UTF_8));
        System.out.println(Base64.getEncoder().encodeToString(out.toString().getBytes(StandardCharsets.UTF_8)));
      } catch (Throwable refused) {
        System.out.println("!");
      }
    }
  }
}
