/** Sessions, targets and stops that have a real perl behind them. */
package nacre.core.live;
