import AbstractClasses.ProblemDomain;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;

/**
 * Prints the calls a processor second of each heuristic of a Java HyFlex domain, one to a line.
 * Arguments: the class, the instance, and the seconds for each heuristic.
 */
public class CallsPerSecond {
    /** The calling thread's time, which leaves out Java's compiler and its garbage collector. */
    static final ThreadMXBean CLOCK = ManagementFactory.getThreadMXBean();

    public static void main(String[] arguments) throws Exception {
        Class<?> domainClass = Class.forName(arguments[0]);
        ProblemDomain domain = (ProblemDomain) domainClass.getConstructor(long.class).newInstance(1L);
        domain.loadInstance(Integer.parseInt(arguments[1]));
        domain.setMemorySize(4);
        domain.initialiseSolution(0);
        domain.initialiseSolution(1);
        boolean altersSource = domainClass.getSimpleName().equals("TSP");
        double seconds = Double.parseDouble(arguments[2]);
        // The first round warms up Java's compiler.
        for (int round = 0; round < 2; round++) {
            for (int heuristic = 0; heuristic < domain.getNumberOfHeuristics(); heuristic++) {
                double rate = rate(domain, heuristic, seconds, altersSource);
                if (round == 1) {
                    System.out.println("rate " + rate);
                }
            }
        }
    }

    /** Every call starts from the same solution. Restoring it, where TSP needs that, is not charged. */
    static double rate(ProblemDomain domain, int heuristic, double seconds, boolean altersSource) {
        domain.copySolution(0, 3);
        Runnable restore = () -> domain.copySolution(0, 3);
        Runnable call = () -> domain.applyHeuristic(heuristic, 3, 1, 2);
        if (!altersSource) {
            return 1 / secondsEach(call, seconds);
        }
        double both = secondsEach(() -> { restore.run(); call.run(); }, seconds);
        // A call copies its solution too, so it takes at least half of this, whatever the noise.
        return 1 / Math.max(both - secondsEach(restore, seconds / 4), both / 2);
    }

    /** The clock costs as much as a quick call, so it is read after batches that grow. */
    static double secondsEach(Runnable action, double seconds) {
        long started = CLOCK.getCurrentThreadCpuTime();
        long calls = 0;
        long spent = 0;
        while (spent < seconds * 1e9) {
            for (long left = calls / 8 + 1; left > 0; left--, calls++) {
                action.run();
            }
            spent = CLOCK.getCurrentThreadCpuTime() - started;
        }
        return spent / 1e9 / calls;
    }
}
