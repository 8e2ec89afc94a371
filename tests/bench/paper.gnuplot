# Plots the CSV files that the benchmark `paper` leaves in the working directory.

set datafile separator comma
set style data histograms
set style histogram clustered gap 1.5
set style fill solid noborder
set border 3
set tics nomirror
set xtics scale 0
set grid ytics
set key autotitle columnhead

# Okabe and Ito's colours, which the colour-blind can tell apart.
array colour = ["#0072b2", "#56b4e9", "#d55e00", "#e69f00", "#999999", "#009e73", "#cc79a7"]
do for [i = 1:|colour|] { set linetype i linecolor rgb colour[i] }

# One legend, under all of a figure's panels.
legend = "set key at screen 0.5, 0.005 center bottom vertical maxrows 1 samplen 2"

set terminal pngcairo size 1500, 1200 font "sans,11" noenhanced
set output "figure5.png"
set multiplot layout 4, 4 margins 0.06, 0.99, 0.07, 0.93 spacing 0.05, 0.06 \
    title "Figure 5: modelled MTTF of the ten tasks on a TX2"
set logscale y
set yrange [0.005:100]
set xrange [-0.6:2.6]
do for [panel = 0:15] {
    shortest = 500 + 100 * (panel / 4)
    set title sprintf("%d-%d ms, MTTR ratio %d", shortest, shortest + 100, 10 ** (1 + panel % 4))
    set ylabel (panel % 4 == 0 ? "years" : "")
    eval panel == 0 ? legend : "set key off"
    plot for [c = 4:10] "figure5.csv" every ::3 * panel::3 * panel + 2 using c:xtic(3)
}
unset multiplot

set terminal pngcairo size 1500, 500 font "sans,11" noenhanced
set output "figure6.png"
set multiplot layout 1, 3 margins 0.06, 0.99, 0.2, 0.86 spacing 0.05 \
    title "Figure 6: modelled system MTTF of drawn tasks on Cortex-A8 cores"
unset logscale y
set yrange [0:*]
set xrange [-0.6:3.6]
set xlabel "periods (ms)"
do for [panel = 0:2] {
    set title sprintf("%d cores, %d tasks", 2 ** (panel + 1), 10 * 2 ** panel)
    set ylabel (panel == 0 ? "years" : "")
    eval panel == 0 ? legend : "set key off"
    plot for [c = 3:9] "figure6.csv" every ::4 * panel::4 * panel + 3 using c:xtic(2)
}
unset multiplot

set terminal pngcairo size 900, 500 font "sans,11" noenhanced
set key default autotitle columnhead outside right top Left reverse samplen 2
set output "figure7.png"
set title "Figure 7: modelled system MTTF on 4 cores, periods of 600-700 ms"
set xrange [-0.6:2.6]
set xlabel "initial assignment"
set ylabel "years"
plot for [c = 2:8] "figure7.csv" using c:xtic(1)

set output "table3.png"
set title "Table 3: HAOF against each baseline"
set xrange [-0.8:15.8]
set logscale y
set yrange [0.5:*]
set xlabel "periods (ms) and baseline"
set ylabel "HAOF's system MTTF over the baseline's"
set xtics rotate by 45 right
plot "table3.csv" using ($3 + 1):xtic(strcol(1)." ".strcol(2)) title "this model", \
    "" using ($4 + 1) title "published" linetype 5
