import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Scanner;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CharStream;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.Lexer;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.RuleContext;
import org.antlr.v4.runtime.TokenStream;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.antlr.v4.runtime.tree.ParseTree;

/**
 * Runs a parser that ANTLR has generated. The arguments are the lexer's class, the parser's class,
 * the start rule and the texts' files. The property `twoStage` makes it try SLL prediction before
 * the default one.
 *
 * <p>It first prints the number of rule nodes in all trees. Then, for each number of milliseconds
 * that it reads, it parses for that long and prints the seconds that one pass over the texts took.
 */
public final class Peer {
    private static final boolean TWO_STAGE = Boolean.getBoolean("twoStage");

    private final Constructor<? extends Lexer> lexer;
    private final Constructor<? extends Parser> parser;
    private final Method start;
    private final List<CharStream> texts = new ArrayList<>();

    private Peer(String[] arguments) throws Exception {
        lexer = Class.forName(arguments[0]).asSubclass(Lexer.class).getConstructor(CharStream.class);
        parser = Class.forName(arguments[1]).asSubclass(Parser.class).getConstructor(TokenStream.class);
        start = parser.getDeclaringClass().getMethod(arguments[2]);
        for (int index = 3; index < arguments.length; index++) {
            texts.add(CharStreams.fromPath(Path.of(arguments[index])));
        }
    }

    private ParseTree parse(CharStream text) throws Exception {
        text.seek(0);
        TokenStream tokens = new CommonTokenStream(lexer.newInstance(text));
        if (TWO_STAGE) {
            Parser quick = parser.newInstance(tokens);
            quick.getInterpreter().setPredictionMode(PredictionMode.SLL);
            quick.setErrorHandler(new BailErrorStrategy());
            quick.removeErrorListeners();
            try {
                return (ParseTree) start.invoke(quick);
            } catch (InvocationTargetException failure) {
                if (!(failure.getCause() instanceof ParseCancellationException)) {
                    throw failure;
                }
                tokens.seek(0);
            }
        }
        return (ParseTree) start.invoke(parser.newInstance(tokens));
    }

    private static int ruleNodes(ParseTree tree) {
        int count = tree instanceof RuleContext ? 1 : 0;
        for (int index = 0; index < tree.getChildCount(); index++) {
            count += ruleNodes(tree.getChild(index));
        }
        return count;
    }

    private double secondsPerPass(long milliseconds) throws Exception {
        long begin = System.nanoTime();
        long passes = 0;
        do {
            for (CharStream text : texts) {
                parse(text);
            }
            passes++;
        } while (System.nanoTime() - begin < milliseconds * 1_000_000);
        return (System.nanoTime() - begin) / 1e9 / passes;
    }

    public static void main(String[] arguments) throws Exception {
        Peer peer = new Peer(arguments);
        int nodes = 0;
        for (CharStream text : peer.texts) {
            nodes += ruleNodes(peer.parse(text));
        }
        System.out.println(nodes);
        Scanner requests = new Scanner(System.in);
        while (requests.hasNextLong()) {
            System.out.println(peer.secondsPerPass(requests.nextLong()));
        }
    }
}
