package nacre.cli.dap;

import com.google.gson.GsonBuilder;
import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.util.Map;

/** A body whose nulls are written out. LSP4J leaves them out even where the protocol needs one. */
record BodyWithNulls(Map<String, ?> members) {
  static final class Writer extends TypeAdapter<BodyWithNulls> {
    @Override
    public void write(JsonWriter out, BodyWithNulls body) throws IOException {
      out.jsonValue(new GsonBuilder().serializeNulls().create().toJson(body.members));
    }

    @Override
    public BodyWithNulls read(JsonReader in) {
      throw new UnsupportedOperationException();
    }
  }
}
