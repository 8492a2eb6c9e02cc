package panel

const CatchUpDrawing = catchUpDrawing
