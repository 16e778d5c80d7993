/** What Nacre needs of Java and the operating system: threads, folders and its log of faults. */
package nacre.core.system;
