// Package shard spreads work over the cores. The work is cut by its size and
// never by the number of cores, so sums come out the same on any machine.
package shard

import "sync"

// Count returns into how many shards to cut work so that each has at least the
// given amount: 1, 2, 4 or 8.
func Count(work, least int) int {
	count := 1
	for count < 8 && work >= 2*count*least {
		count *= 2
	}
	return count
}

// Run cuts the items from 0 to n into count ranges, and works on all at once.
func Run(count, n int, work func(shard, from, to int)) {
	var wg sync.WaitGroup
	for s := 1; s < count; s++ {
		wg.Go(func() { work(s, n*s/count, n*(s+1)/count) })
	}
	work(0, 0, n/count)
	wg.Wait()
}

// Sum is Run for work that returns a number, and adds those up in order.
func Sum(count, n int, work func(shard, from, to int) float64) float64 {
	parts := make([]float64, count)
	Run(count, n, func(s, from, to int) { parts[s] = work(s, from, to) })
	total := 0.0
	for _, part := range parts {
		total += part
	}
	return total
}
